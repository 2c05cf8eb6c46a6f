//! Projectiles, their shadows, and rings where they will land.

use super::agents::stream;
use super::layer::{Layer, Shape};
use crate::ballistics::PoolEntry;
use crate::compile::Plan;
use crate::gpu::passes::weapons::PROJECTILE_POOL;
use std::mem::offset_of;
use wgpu::VertexFormat::{Float32x3, Uint32};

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
    let fields = [
        (3, Uint32, offset_of!(PoolEntry, age)),
        (4, Float32x3, offset_of!(PoolEntry, position)),
        (5, Uint32, offset_of!(PoolEntry, owner)),
        // With the `landing_time` after it.
        (6, Float32x3, offset_of!(PoolEntry, landing)),
    ];
    let stride = size_of::<PoolEntry>() as u64;
    (plan.weapons.pool_size > 0).then(|| Layer {
        streams: vec![stream((PROJECTILE_POOL.untyped(), stride), &fields)],
        instances: |plan| plan.weapons.pool_size,
        ..Layer::new(file, Shape::Square)
    })
}
