//! The steer stage: evaluates each agent's behaviours.

use super::common::buffers::agent_shader;
use super::weapons::with_landing_grids;
use crate::compile::Plan;
use crate::gpu::codegen::{Shader, glue};
use crate::gpu::runtime::{Handle, Op, Program, ShaderId, Storage, Texture, Uniform};
use glam::Vec4;

const NUMBERS: Uniform<f32> = Uniform::named("numbers");
const PATH_POINTS: Texture<Vec4> = Texture::named("path_points");
const FLOW_VECTORS: Texture<Vec4> = Texture::named("flow_vectors");
/// With a grid, wishes are stored in the motions buffer instead, since the sort has copied that.
const WISHES: Storage<Vec4> = Storage::named("wishes");

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    if plan.grid.is_none() {
        program.storage(WISHES, plan.census.capacity);
    }
    let shader = with_steering(plan, program, agent_shader(plan));
    let shader = program.shader(shader);
    after_sharing(plan, program, shader, "steer")
}

/// Runs an entry point that steers. Attributes are copied first, if agents read their neighbours'.
pub(super) fn after_sharing(
    plan: &Plan,
    program: &mut Program,
    shader: ShaderId,
    entry: &'static str,
) -> Vec<Op> {
    let (agents, file) = (plan.census.capacity, "attributes/shared");
    let sharing = (program.shaders.iter().any(|shader| shader.has_file(file))).then(|| {
        program.shader(agent_shader(plan).with_file(file)).for_each("share_attributes", agents)
    });
    sharing.into_iter().chain([shader.for_each(entry, agents)]).collect()
}

/// The steering of a step in which every agent holds its wish.
pub(super) fn with_held_wishes(plan: &Plan, shader: Shader) -> Shader {
    glue::coasting(plan, shader.with_file("steer"), NUMBERS.name())
}

pub(super) fn with_steering(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    let (shader, numbers) = glue::steering(plan, shader.with_file("steer"), NUMBERS.name());
    program.uniform(NUMBERS, &numbers);
    let guides = &plan.guides;
    for (table, arrays) in
        [(PATH_POINTS, &guides.path_points), (FLOW_VECTORS, &guides.flow_vectors)]
    {
        arrays.joined().inspect(|items| program.table(table, items));
    }
    with_landing_grids(plan, program, shader)
}
