//! An agent's tree of behaviours as a list, with the colours that arrows and legend share.

use egui::Color32;
use throng::inspect::{Contribution, Inspection};

const COLORS: [u32; 8] =
    [0xff6b6b, 0x5ce08a, 0xffd24d, 0xc792ff, 0x45d9e8, 0xff9f45, 0xff7ad1, 0xb8e04a];

pub(super) struct Row<'a> {
    pub contribution: &'a Contribution,
    pub depth: usize,
    /// Absent for a combinator whose children have the arrows instead.
    pub color: Option<Color32>,
    /// Whether this behaviour, or an ancestor, was chosen over others.
    pub is_chosen: bool,
}

/// Parents first. A behaviour keeps its colour whichever behaviours are evaluated.
pub(super) fn rows(inspection: &Inspection) -> Vec<Row<'_>> {
    let (mut rows, mut colors) = (Vec::new(), COLORS.into_iter().cycle());
    let mut waiting = Vec::from_iter(inspection.behaviours.iter().rev().map(|it| (it, 0, false)));
    while let Some((contribution, depth, is_under_winner)) = waiting.pop() {
        let Contribution { name, children, won, .. } = contribution;
        let is_chosen = *won || is_under_winner;
        // A pipeline has an arrow of its own, unless its `deadlock` child steers.
        let color = (children.is_empty() || name == "pipeline").then(|| colors.next()).flatten();
        let color = color.filter(|_| !children.iter().any(|child| child.won)).map(|hex| {
            let [_, red, green, blue] = hex.to_be_bytes();
            Color32::from_rgb(red, green, blue)
        });
        rows.push(Row { contribution, depth, color, is_chosen });
        waiting.extend(children.iter().rev().map(|child| (child, depth + 1, is_chosen)));
    }
    rows
}
