//! A picture is a stack of layers. Each is plain data that needs no device: a shader with the
//! entry points `vertex` and `fragment`, a shape, and the buffers that its instances come from.

mod agents;
mod backdrop;
mod formations;
mod guides;
mod layer;
mod map;
mod obstacles;
pub(super) mod overlays;
mod projectiles;
mod targets;
mod terrain;
pub(super) mod trails;
mod world_edges;

pub(super) use layer::{Layer, Shape};

use crate::compile::Plan;

/// The layers that a plan needs, from the back to the front.
pub(super) fn of(plan: &Plan) -> Vec<Layer> {
    [
        backdrop::layer,
        world_edges::layer,
        terrain::platforms,
        terrain::zones,
        terrain::jumps,
        guides::layer,
        map::layer,
        obstacles::flat,
        obstacles::solids,
        targets::layer,
        formations::cover,
        formations::slots,
        terrain::plumb_lines,
        projectiles::rings,
        projectiles::shadows,
        projectiles::plumb_lines,
        agents::layer,
        agents::stuck_rings,
        projectiles::bodies,
    ]
    .iter()
    .filter_map(|layer| layer(plan))
    .collect()
}
