//! The shaders that drawing can use.

use super::layers::{self, Layer, overlays};
use super::{route_overlay, trails};
use crate::compile::Plan;
use crate::gpu::listing::{InstanceBuffer, Listed, Pipelines};

/// Trails and overlays count whatever the scene's `view` says, since a host can switch them on.
pub(crate) fn shaders(plan: &Plan) -> Vec<Listed> {
    let (has_grid, has_routes) = (plan.grid.is_some(), plan.routes.is_some());
    let layers = (layers::of(plan).into_iter())
        .chain([layers::trails::layer(0)])
        .chain(has_grid.then(overlays::density))
        .chain(has_routes.then(overlays::route_field));
    let lengths = || Listed::compute(route_overlay::shader(plan), route_overlay::ENTRIES.into());
    (layers.map(|layer| listed(layer, plan)))
        .chain([Listed::compute(trails::shader(plan), vec![trails::ENTRY])])
        .chain(has_routes.then(lengths))
        .collect()
}

fn listed(layer: Layer, plan: &Plan) -> Listed {
    let (name, shader) = (layer.file.to_owned(), layer.shader(plan));
    let buffers = (layer.streams.into_iter())
        .map(|stream| InstanceBuffer { stride: stream.stride, attributes: stream.attributes });
    Listed { name, shader, pipelines: Pipelines::Render(buffers.collect()) }
}
