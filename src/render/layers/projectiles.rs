//! Projectiles, their shadows, and rings where they will land.

use super::layer::{Layer, Shape, Stream};
use crate::ballistics::PoolEntry;
use crate::compile::Plan;
use crate::gpu::passes::weapons::PROJECTILE_POOL;

/// The landing rings lie on the ground, under the agents.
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
    let stride = size_of::<PoolEntry>() as u64;
    (plan.weapons.pool_size > 0).then(|| Layer {
        streams: vec![Stream {
            buffer: Some(PROJECTILE_POOL.untyped()),
            stride,
            attributes: attributes.into(),
        }],
        instances: |plan| plan.weapons.pool_size,
        ..Layer::new(file, Shape::Square)
    })
}
