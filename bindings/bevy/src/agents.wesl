// The vertex stage of every pass: moves each copy in a batch's mesh to its agent.

import bevy_pbr::render::{
    mesh_bindings::mesh,
    mesh_functions,
    view_transformations::position_world_to_clip,
};
@if(PREPASS_PIPELINE)
import bevy_pbr::prepass::io::{Vertex, VertexOutput, decompress_vertex};
@else
import bevy_pbr::render::forward_io::{Vertex, VertexOutput, decompress_vertex};

// The layout of `throng::Instance`.
struct Instance {
    position: vec3f,
    id: u32,
    orientation: vec2u,
    group: u32,
    radius: f32,
}

struct Settings {
    vertices_in_a_copy: u32,
    group: u32,
    scaled_by_radius: u32,
}

const NOBODY = 0xffffffffu;
const EVERY_GROUP = 0xffffffffu;

@group(constants::MATERIAL_BIND_GROUP) @binding(100) var<storage> instances: array<Instance>;
@group(constants::MATERIAL_BIND_GROUP) @binding(101) var<uniform> settings: Settings;

fn turned(agent: Instance, vector: vec3f) -> vec3f {
    let turn = vec4f(unpack2x16snorm(agent.orientation.x), unpack2x16snorm(agent.orientation.y));
    return vector + 2.0 * cross(turn.xyz, cross(turn.xyz, vector) + turn.w * vector);
}

@vertex
fn vertex(packed: Vertex, @builtin(vertex_index) vertex_index: u32) -> VertexOutput {
    let batch = packed.instance_index;
    let copy = (vertex_index - mesh[batch].first_vertex_index) / settings.vertices_in_a_copy;
    let index = mesh_functions::get_tag(batch) + copy;
    let agent = instances[min(index, arrayLength(&instances) - 1u)];
    let is_in_group = settings.group == EVERY_GROUP || settings.group == agent.group;

    var out: VertexOutput;
    if index >= arrayLength(&instances) || agent.id == NOBODY || !is_in_group {
        // Outside the view, so that nothing of this copy is drawn.
        out.position = vec4f(2.0, 2.0, 2.0, 1.0);
        return out;
    }
    let model = decompress_vertex(packed, batch);
    let size = select(1.0, agent.radius, settings.scaled_by_radius != 0u);
    let local = vec4f(agent.position + turned(agent, model.position * size), 1.0);
    let world_from_local = mesh_functions::get_world_from_local(batch);
    out.world_position = world_from_local * local;
    out.position = position_world_to_clip(out.world_position.xyz);

    @if(VERTEX_NORMALS && (!PREPASS_PIPELINE || NORMAL_PREPASS_OR_DEFERRED_PREPASS))
    out.world_normal = mesh_functions::mesh_normal_local_to_world(turned(agent, model.normal), batch);
    @if(VERTEX_TANGENTS && (!PREPASS_PIPELINE || NORMAL_PREPASS_OR_DEFERRED_PREPASS)) {
        let tangent = vec4f(turned(agent, model.tangent.xyz), model.tangent.w);
        out.world_tangent = mesh_functions::mesh_tangent_local_to_world(world_from_local, tangent, batch);
    }
    @if(VERTEX_UVS_A)
    out.uv = model.uv;
    @if(VERTEX_UVS_B)
    out.uv_b = model.uv_b;
    @if(VERTEX_COLORS)
    out.color = model.color;
    @if(VERTEX_OUTPUT_INSTANCE_INDEX)
    out.instance_index = batch;
    @if(PREPASS_PIPELINE && MOTION_VECTOR_PREPASS)
    out.previous_world_position = mesh_functions::get_previous_world_from_local(batch) * local;
    @if(PREPASS_PIPELINE && UNCLIPPED_DEPTH_ORTHO_EMULATION) {
        out.unclipped_depth = out.position.z;
        out.position.z = min(out.position.z, 1.0);
    }
    return out;
}
