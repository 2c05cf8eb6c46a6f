//! An inspection in words and numbers, in the colours of its marks.

use super::marks;
use super::rows::{Row, rows};
use egui::{Align, Color32, Layout, Rect, RichText, Sense, Ui, UiBuilder, vec2};
use glam::Vec3;
use throng::inspect::{Inspection, Wish};

const INDENT: f32 = 8.0;
const ROW: f32 = 17.0;
const COLUMN: f32 = 38.0;

pub(super) fn show(ui: &mut Ui, inspection: &Inspection) {
    let ([x, y, z], speed) =
        (inspection.agent.position, Vec3::from(inspection.agent.velocity).length());
    let height = if z == 0.0 { String::new() } else { format!(", {z:.1}") };
    ui.label(format!("At {x:.1}, {y:.1}{height}; speed {speed:.2}"));
    if !inspection.attributes.is_empty() {
        let pairs =
            inspection.attributes.iter().map(|(name, value)| format!("{name}\u{a0}{value:.2}"));
        ui.label(Vec::from_iter(pairs).join(", "));
    }
    if !inspection.without_twin.is_empty() {
        let names = inspection.without_twin.join(", ");
        let warning = format!("No Rust twin for {names}, so the numbers and arrows leave it out.");
        ui.label(RichText::new(warning).small().color(ui.visuals().warn_fg_color));
    }
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(4.0, 1.0), ROW);
        table(ui, inspection);
    });

    let hits = inspection.probes.iter().filter(|probe| probe.hit.is_some()).count();
    let keys = [
        ("neighbours", inspection.neighbours.len(), marks::NEIGHBOUR),
        ("clear probes", inspection.probes.len() - hits, marks::PROBE),
        ("hits", hits, marks::HIT),
        ("targets", inspection.targets.len(), marks::TARGET),
        ("waypoint", inspection.waypoint.iter().len(), marks::PATH),
        ("slot", inspection.slot.iter().len(), marks::SLOT),
    ];
    // Counts of zero are listed too, so that the sliders below do not move.
    for row in keys.chunks(3) {
        ui.columns(3, |columns| {
            for (ui, &(name, count, color)) in columns.iter_mut().zip(row) {
                let text = RichText::new(format!("{name} {count}")).small();
                ui.label(if count > 0 { text.color(color) } else { text.weak() });
            }
        });
    }
}

/// A number, and what hovering over it says.
type Cell = (RichText, String);

fn table(ui: &mut Ui, inspection: &Inspection) {
    let rows = rows(inspection);
    let turns = rows.iter().filter_map(|row| row.contribution.asked).any(|it| it.angular != 0.0);
    let columns = if turns { 3 } else { 2 };
    let faint = |text: &str, hint: &str| (RichText::new(text).weak(), hint.to_owned());
    let heads = [
        faint("asks", "What it asks for, before its weight"),
        faint("gets", "Its part of the wish, after weights, choices and limits"),
        faint("turn", "Its angular part of the wish, counter-clockwise"),
    ];
    line(ui, &heads[..columns], |ui| drop(ui.weak("behaviour")));
    for row in &rows {
        let cells = match (row.contribution.asked, row.contribution.share) {
            (Some(_), _) if inspection.without_twin.contains(&row.contribution.name) => {
                [(); 3].map(|()| faint("?", "Only the GPU can run it"))
            }
            (Some(asked), share) => [linear(asked), linear(share), angular(share)],
            (None, _) => [(); 3].map(|()| faint("–", "Not evaluated in this step")),
        };
        line(ui, &cells[..columns], |ui| name(ui, row));
    }
    let sum = [faint("", ""), linear(inspection.wish), angular(inspection.wish)];
    line(ui, &sum[..columns], |ui| {
        swatch(ui, marks::WISH);
        let hint = "The sum of the arrows. The motor and any avoidance start from it";
        ui.strong("wish").on_hover_text(hint);
    });
}

/// The cells have fixed places at the right, and `start` draws in the remaining width.
fn line(ui: &mut Ui, cells: &[Cell], start: impl FnOnce(&mut Ui)) {
    let (mut left, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    let mut part = |area: Rect, layout| {
        let mut part = ui.new_child(UiBuilder::new().max_rect(area).layout(layout));
        part.shrink_clip_rect(area);
        part
    };
    for (text, hint) in cells.iter().rev() {
        let cell;
        (left, cell) = left.split_left_right_at_x(left.right() - COLUMN);
        part(cell, Layout::right_to_left(Align::Center)).label(text.clone()).on_hover_text(hint);
    }
    start(&mut part(left, Layout::left_to_right(Align::Center)));
}

fn name(ui: &mut Ui, &Row { contribution, depth, color, .. }: &Row) {
    ui.add_space(INDENT * depth as f32);
    color.inspect(|&color| swatch(ui, color));
    if contribution.won {
        let won = RichText::new("won").small().color(Color32::GOLD);
        ui.label(won).on_hover_text("Chosen over the others");
    }
    let name = RichText::new(&contribution.name);
    let name = match contribution.asked {
        None => name.weak(),
        Some(_) if contribution.won => name.strong(),
        Some(_) => name,
    };
    ui.label(name).on_hover_text(format!("{}, weight {}", contribution.name, contribution.weight));
    if contribution.weight != 1.0 {
        ui.weak(format!("×{}", (contribution.weight * 1e3).round() / 1e3));
    }
}

fn linear(Wish { linear: [x, y, z], angular, .. }: Wish) -> Cell {
    let hint = format!("linear [{x:.3}, {y:.3}, {z:.3}], angular {angular:.3}");
    (number(Vec3::new(x, y, z).length()), hint)
}

fn angular(wish: Wish) -> Cell {
    (number(wish.angular), linear(wish).1)
}

/// About three digits, so that it fits its column.
fn number(value: f32) -> RichText {
    let decimals = [10.0, 100.0].into_iter().filter(|&bound| value.abs() < bound).count();
    if value == 0.0 { RichText::new("0").weak() } else { format!("{value:.decimals$}").into() }
}

fn swatch(ui: &mut Ui, color: Color32) {
    let (area, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
    ui.painter().rect_filled(area, 2.0, color);
}
