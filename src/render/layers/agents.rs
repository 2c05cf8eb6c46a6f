//! The agents: arrowheads in a plane, darts in a volume, and rings round those that are stuck.

use super::layer::{Layer, Shape, Stream};
use crate::compile::{AgentField, Plan};
use crate::gpu::passes::common::{buffers, layout::Body};
use crate::gpu::runtime::Storage;
use std::mem::offset_of;
use wgpu::VertexFormat::{self, Float32, Float32x2, Float32x3, Float32x4, Uint32};

/// Indices of the corners in `shaders/render/darts.wgsl`.
const DART: [[u16; 3]; 6] = [[0, 1, 3], [0, 3, 2], [0, 4, 1], [0, 2, 4], [1, 4, 3], [2, 3, 4]];

pub(super) fn layer(plan: &Plan) -> Option<Layer> {
    let layer = match plan.space.volume {
        true => Layer { solid: true, ..Layer::new("render/darts", Shape::Mesh(&DART)) },
        false => Layer::new("render/arrowheads", Shape::Square),
    };
    Some(Layer { streams: streams(plan), instances: |plan| plan.census.capacity, ..layer })
}

pub(super) fn stuck_rings(plan: &Plan) -> Option<Layer> {
    let progress = plan.memory.find(AgentField::Progress)?;
    let ([.., memory], mut streams) = (buffers::of_agents(plan), streams(plan));
    streams.push(stream(memory, &[(6, Float32x4, 16 * progress.index())]));
    let layer = Layer::new("render/stuck_rings", Shape::Square);
    Some(Layer { streams, instances: |plan| plan.census.capacity, ..layer })
}

/// Feeds the `Agent` of `shaders/render/agent.wgsl` and its up vector or height.
pub(super) fn streams(plan: &Plan) -> Vec<Stream> {
    let [motions, bodies, memory] = buffers::of_agents(plan);
    let vector = if plan.space.volume { Float32x3 } else { Float32x2 };
    let body = [
        (2, Uint32, offset_of!(Body, id)),
        (3, Uint32, offset_of!(Body, group)),
        (4, Float32, offset_of!(Body, orientation)),
    ];
    let motion = [(0, vector, 0), (1, vector, motions.1 as usize / 2)];
    let field = plan.memory.find(AgentField::Up).or(plan.memory.find(AgentField::Height));
    // With neither field, the shader ignores what it gets in their place.
    let (buffer, offset) = field.map_or((motions, 0), |field| (memory, 16 * field.index()));
    let (first, count) = (plan.memory.first_attribute_field(), plan.memory.attribute_fields());
    // So it does with the fields of attributes that the scene lacks.
    let offset_of = |field: usize| if field < count { 16 * (first + field) } else { 0 };
    let attributes = [0, 1, 2, 3].map(|field| (7 + field as u32, Float32x4, offset_of(field)));
    let attributes = stream(if count > 0 { memory } else { motions }, &attributes);
    vec![
        stream(motions, &motion),
        stream(bodies, &body),
        attributes,
        stream(buffer, &[(5, Float32x4, offset)]),
    ]
}

pub(super) fn stream(
    (buffer, stride): (Storage<u8>, u64),
    fields: &[(u32, VertexFormat, usize)],
) -> Stream {
    let attributes = fields.iter().map(|&(shader_location, format, offset)| {
        wgpu::VertexAttribute { format, offset: offset as u64, shader_location }
    });
    Stream { buffer: Some(buffer), stride, attributes: attributes.collect() }
}
