//! Projectiles, their shadows, and rings where they will land.

use super::{Layer, Plan, Shape, Stream};
use crate::ballistics::Round;

/// What lies on the ground, under the agents.
pub(super) fn rings(plan: &Plan) -> Option<Layer> {
    layer(plan, "render/landing_rings")
}

pub(super) fn shadows(plan: &Plan) -> Option<Layer> {
    layer(plan, "render/projectile_shadows")
}

pub(super) fn plumb_lines(plan: &Plan) -> Option<Layer> {
    layer(plan, "render/projectile_plumb_lines")
}

pub(super) fn bodies(plan: &Plan) -> Option<Layer> {
    layer(plan, "render/projectiles")
}

fn layer(plan: &Plan, file: &'static str) -> Option<Layer> {
    let attributes = wgpu::vertex_attr_array![
        0 => Float32x3, 1 => Uint32, 2 => Float32x3, 3 => Uint32, 4 => Float32x3, 5 => Uint32, 6 => Float32x3
    ];
    let stride = size_of::<Round>() as u64;
    (plan.arsenal.slots > 0).then(|| Layer {
        streams: vec![Stream { buffer: Round::POOL, stride, attributes: attributes.into() }],
        instances: |plan| plan.arsenal.slots,
        ..Layer::new(file, Shape::Square)
    })
}
