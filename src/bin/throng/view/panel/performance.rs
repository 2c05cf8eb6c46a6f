//! Time by stage as a plot, and the counters.

use crate::view::meter::{Meter, SAMPLES};
use egui::{Color32, Rect, RichText, Ui, pos2, vec2};
use indicatif::HumanCount;
use throng::StageTime;

const COLORS: [u32; 8] =
    [0x4cc2ff, 0xff8a4c, 0x6fe3a1, 0xf266b3, 0xffd95e, 0x9d8cff, 0xff5f5f, 0xdfe8f5];
const PLOT_HEIGHT: f32 = 44.0;

pub(super) fn show(ui: &mut Ui, meter: &Meter) {
    let is_timed = |sample: &Vec<StageTime>| sample.iter().any(|stage| stage.time.is_some());
    match meter.samples.back() {
        None => drop(ui.weak("Time by stage shows once the scene runs.")),
        Some(last) if meter.samples.iter().any(is_timed) => plot(ui, meter, last),
        Some(_) => drop(ui.weak("Time by stage is unavailable: this adapter gives no timestamps.")),
    }
    let counters = &meter.counters;
    let counts = [
        ("arrived", counters.arrived),
        ("found no route", counters.unreachable),
        ("got stuck", counters.stuck),
        ("wall contacts", counters.wall_contacts),
        ("capped searches", counters.capped_searches),
        ("blocked spawns", counters.blocked_spawns),
        ("blocked shots", counters.blocked_shots),
        ("dropped events", counters.dropped_events),
    ];
    row(ui, "candidates a search".into(), format!("{:.1}", counters.candidates_per_agent));
    if counters.worst_overlap > 0.0 {
        row(ui, "worst overlap".into(), format!("{:.4}", counters.worst_overlap));
    }
    for (name, count) in counts.into_iter().filter(|(_, count)| *count > 0) {
        row(ui, name.into(), HumanCount(count).to_string());
    }
}

fn row(ui: &mut Ui, name: RichText, value: String) {
    egui::Sides::new().height(13.0).show(ui, |ui| ui.label(name), |ui| ui.monospace(value));
}

/// A stacked bar for each sample, the newest on the right, and the mean of each stage.
fn plot(ui: &mut Ui, meter: &Meter, last: &[StageTime]) {
    let milliseconds = |stage: &StageTime| stage.time.map_or(0.0, |time| time.as_secs_f32() * 1e3);
    let totals = || meter.samples.iter().map(|sample| sample.iter().map(milliseconds).sum::<f32>());
    let (most, count) = (totals().fold(1e-6, f32::max), meter.samples.len() as f32);
    let (area, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), PLOT_HEIGHT), egui::Sense::hover());
    ui.painter().rect_filled(area, 2, ui.visuals().extreme_bg_color);
    let width = area.width() / SAMPLES as f32;
    for (age, sample) in meter.samples.iter().rev().enumerate() {
        let (left, mut top) = (area.right() - (age + 1) as f32 * width, area.bottom());
        for (index, stage) in sample.iter().enumerate() {
            let height = milliseconds(stage) / most * PLOT_HEIGHT;
            top -= height;
            let bar = Rect::from_min_size(pos2(left, top), vec2(width - 1.0, height));
            ui.painter().rect_filled(bar, 0, color(index));
        }
    }
    for (index, stage) in last.iter().enumerate() {
        let sum: f32 =
            meter.samples.iter().filter_map(|each| each.get(index)).map(milliseconds).sum();
        row(ui, RichText::new(stage.name).color(color(index)), format!("{:.2} ms", sum / count));
    }
    row(ui, RichText::new("a step").strong(), format!("{:.2} ms", totals().sum::<f32>() / count));
}

fn color(stage: usize) -> Color32 {
    let [_, red, green, blue] = COLORS[stage % COLORS.len()].to_be_bytes();
    Color32::from_rgb(red, green, blue)
}
