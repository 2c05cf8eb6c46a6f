//! An inspection in words and numbers, in the colours of its marks.

use super::marks;
use super::rows::{Row, rows};
use egui::{Color32, Grid, RichText, Sense, Ui, vec2};
use glam::Vec3;
use throng::inspect::{Inspection, Wish};

const INDENT: f32 = 10.0;

pub(super) fn show(ui: &mut Ui, inspection: &Inspection) {
    let ([x, y, z], speed) =
        (inspection.agent.position, Vec3::from(inspection.agent.velocity).length());
    let height = if z == 0.0 { String::new() } else { format!(", {z:.1}") };
    ui.label(format!("At {x:.1}, {y:.1}{height}; speed {speed:.2}"));
    Grid::new("behaviours").num_columns(3).min_col_width(38.0).spacing([6.0, 2.0]).show(ui, |ui| {
        ui.weak("behaviour");
        ui.weak("asks").on_hover_text("What it asks for, before its weight");
        ui.weak("gets").on_hover_text("Its part of the wish, after weights, choices and limits");
        ui.end_row();
        rows(inspection).iter().for_each(|row| behaviour(ui, row));
        ui.horizontal(|ui| {
            swatch(ui, marks::WISH);
            ui.strong("wish")
                .on_hover_text("The sum, which the motor and any avoidance start from");
        });
        ui.label("");
        amount(ui, inspection.wish);
        ui.end_row();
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
    // All are always listed, so that the sliders below hold still.
    for row in keys.chunks(3) {
        ui.columns(3, |columns| {
            for (ui, &(name, count, color)) in columns.iter_mut().zip(row) {
                let text = RichText::new(format!("{name} {count}")).small();
                ui.label(if count > 0 { text.color(color) } else { text.weak() });
            }
        });
    }
}

fn behaviour(ui: &mut Ui, &Row { contribution, depth, color, .. }: &Row) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.add_space(INDENT * depth as f32);
        color.inspect(|&color| swatch(ui, color));
        let name = RichText::new(&contribution.name);
        ui.label(match contribution.asked {
            None => name.weak(),
            Some(_) if contribution.won => name.strong(),
            Some(_) => name,
        });
        if contribution.weight != 1.0 {
            ui.weak(format!("×{}", (contribution.weight * 100.0).round() / 100.0));
        }
        if contribution.won {
            ui.label(RichText::new("won").small().color(Color32::GOLD))
                .on_hover_text("Chosen over the others");
        }
    });
    match contribution.asked {
        Some(asked) => [asked, contribution.share].into_iter().for_each(|wish| amount(ui, wish)),
        None => drop(ui.weak("–").on_hover_text("Not evaluated in this step")),
    }
    ui.end_row();
}

/// The length of the linear part, and the angular part if there is one.
fn amount(ui: &mut Ui, wish: Wish) {
    let ([x, y, z], angular) = (wish.linear, wish.angular);
    let (length, way) = (Vec3::new(x, y, z).length(), if angular > 0.0 { "left" } else { "right" });
    let text = match (length, angular.abs()) {
        (_, 0.0) => format!("{length:.2}"),
        (0.0, turn) => format!("{turn:.1} {way}"),
        (_, turn) => format!("{length:.1}, {turn:.1} {way}"),
    };
    ui.label(text).on_hover_text(format!("linear [{x:.3}, {y:.3}, {z:.3}], angular {angular:.3}"));
}

fn swatch(ui: &mut Ui, color: Color32) {
    let (area, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
    ui.painter().rect_filled(area, 2.0, color);
}
