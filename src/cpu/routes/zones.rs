//! The lengths of ways over zones. Twin of `shaders/routes/zones.wgsl`.

use crate::compile::routes::Routes;
use crate::geometry::routes::DOUBLING_DELAY;
use glam::{IVec2, Vec3};

const MAX_ZONE_SAMPLES: f32 = 64.0;

/// How many times its own length a way at this node is longer.
pub(super) fn zone_excess_at(routes: &Routes, node: IVec2) -> f32 {
    f32::from(routes.zone_delays[routes.grid.number(node) as usize]) / DOUBLING_DELAY as f32
}

/// By how much zones lengthen a straight line.
pub(super) fn zone_excess(routes: &Routes, start: Vec3, offset: Vec3) -> f32 {
    if routes.zone_delays.is_empty() {
        return 0.0;
    }
    let grid = &routes.grid;
    let samples = (offset.length() / grid.cell_size + 1.01).floor().min(MAX_ZONE_SAMPLES);
    let stride = offset / samples;
    let delay = |taken: u32| {
        let node = grid.nearest_node(start + stride * (taken as f32 + 0.5));
        u32::from(routes.zone_delays[grid.number(node) as usize])
    };
    let sum: u32 = (0..samples as u32).map(delay).sum();
    offset.length() * sum as f32 / (samples * DOUBLING_DELAY as f32)
}
