//! How much longer zones make the way from each node.

use crate::compile::Plan;
use crate::geometry::routes::{DOUBLING_DELAY, RouteGrid};
use glam::{IVec2, Vec3};
use rayon::prelude::*;

/// The delay of the slowest ground under a body of this radius, against the fastest there is.
pub(super) fn delays(plan: &Plan, grid: &RouteGrid, radius: f32) -> Vec<u16> {
    if !plan.scene.routes_weigh_zones() {
        return Vec::new();
    }
    let (space, fastest) = (&plan.space, plan.scene.fastest_ground());
    let under_body = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::NEG_X, Vec3::NEG_Y].map(|it| it * radius);
    let mut delays = vec![0; grid.nodes as usize];
    delays.par_chunks_mut(grid.columns as usize).zip(0..grid.last.y + 1).for_each(|(row, y)| {
        let start = grid.place(IVec2::new(0, y));
        let near = Vec::from_iter(plan.terrain.zones.iter().rev().filter(|zone| {
            space.offset_between(zone.center, start).y.abs() <= zone.reach().y + 2.0 * radius
        }));
        let speed_at =
            |point| near.iter().find(|zone| zone.contains(space, point)).map_or(1.0, |it| it.speed);
        for (delay, x) in row.iter_mut().zip(0..) {
            let speeds = under_body.map(|offset| speed_at(grid.place(IVec2::new(x, y)) + offset));
            let slowest = speeds.into_iter().fold(fastest, f32::min);
            *delay = ((fastest / slowest - 1.0) * DOUBLING_DELAY as f32).round() as u16;
        }
    });
    delays
}
