//! The charts of landing spots.

use super::*;
use crate::scene::plan::Chart;
use glam::{IVec2, Vec2};

fn chart_cell(plan: &Plan, chart: Chart, point: Vec2) -> IVec2 {
    let share = (point - plan.origin.truncate()) * plan.inverse_size().truncate();
    (share.fract_gl() * chart.cells.as_vec2()).floor().as_ivec2()
}

fn chart_index(chart: Chart, cell: IVec2) -> usize {
    let inside = cell.rem_euclid(chart.cells);
    chart.first as usize + (inside.y * chart.cells.x + inside.x) as usize
}

/// For each cell, the spot that is reached soonest: x, y and the seconds left.
pub(crate) fn chart_spots(plan: &Plan, state: &State) -> Vec<Option<Vec3>> {
    let arsenal = &plan.arsenal;
    let mut spots = vec![None; arsenal.chart_cells as usize];
    let rank = |spot: Vec3| (16.0 * spot.z).min(1022.0) as u32;
    let is_charted = !spots.is_empty();
    for shot in pool_of(state).iter().take_while(|_| is_charted).filter(|shot| shot.owner != 0) {
        if !(0.0..=arsenal.guns[shot.owner as usize - 1].lifetime).contains(&shot.landing_time) {
            continue;
        }
        let spot =
            shot.landing.extend((shot.landing_time - shot.age as f32 * plan.scene.dt).max(0.0));
        for chart in [arsenal.catch_chart, arsenal.dodge_chart] {
            let cell = &mut spots[chart_index(chart, chart_cell(plan, chart, shot.landing))];
            if cell.is_none_or(|known| rank(spot) < rank(known)) {
                *cell = Some(spot);
            }
        }
    }
    spots
}

impl Me<'_> {
    /// The offset to each charted spot within `radius`, and the seconds left.
    pub(in crate::cpu) fn spots_within(
        &self,
        chart: Chart,
        radius: f32,
    ) -> impl Iterator<Item = (Vec3, f32)> {
        let cells = chart.cells.as_vec2();
        let each_way =
            (radius * self.plan.inverse_size().truncate() * cells).ceil().min(cells).as_ivec2();
        let first = chart_cell(self.plan, chart, self.position.truncate()) - each_way;
        let span = (2 * each_way + 1).min(chart.cells);
        (0..span.x * span.y).filter_map(move |n| {
            let spot =
                self.moment.spots[chart_index(chart, first + IVec2::new(n % span.x, n / span.x))]?;
            let offset = self.offset_to(spot.with_z(self.position.z)).with_z(-self.position.z);
            (offset.length() < radius).then_some((offset, spot.z))
        })
    }
}
