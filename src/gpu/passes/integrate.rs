//! The integrate stage: motors, avoidance and walls turn each wish into a move.

use super::bin::counts_ahead;
use super::common::{avoidance::with_avoidance, buffers::agent_shader};
use super::steer::{after_sharing, with_held_wishes, with_steering};
use crate::compile::{AgentField, Area, Plan, PlatformParams, Stage};
use crate::gpu::codegen::{Shader, base_shader, glue};
use crate::gpu::runtime::{Handle, Op, Program, ShaderId, Uniform};

const MOTOR_NUMBERS: Uniform<f32> = Uniform::named("motor_numbers");
const ZONES: Uniform<Area> = Uniform::named("zones");
const PLATFORMS: Uniform<PlatformParams> = Uniform::named("platforms");

/// With a shader from [`fused_with_steering`], this does the steer stage's work too.
pub(super) fn ops(plan: &Plan, program: &mut Program, fused: Option<ShaderId>) -> Vec<Op> {
    let agents = plan.census.capacity;
    let mut ops = match fused {
        Some(shader) => after_sharing(plan, program, shader, "steer_and_integrate"),
        None => {
            let shader = integration(plan, program, agent_shader(plan));
            vec![program.shader(shader).for_each("integrate", agents)]
        }
    };
    if plan.formations.any_fixed() {
        ops.push(
            program
                .shader(movement(plan, agent_shader(plan), false).with_file("formations/carry"))
                .for_each("carry", agents),
        );
    }
    ops
}

/// One shader that steers and integrates, where that is safe. It need not store wishes.
pub(super) fn fused_with_steering(plan: &Plan, program: &mut Program) -> Option<ShaderId> {
    let after_steering = plan.stages().skip_while(|&stage| stage != Stage::Steer).nth(1);
    // A shader can hold only one neighbour sweep. Two long searches are also kept apart because
    // some drivers limit the iterations of all loops in an invocation.
    let avoids = plan.groups.iter().any(|group| group.avoidance.is_some());
    let searches = glue::sweeps(plan) || plan.targets.tree_cells > 0;
    let is_simple = plan.obstacles.is_empty() && plan.routes.is_none() && !(avoids && searches);
    if after_steering != Some(Stage::Integrate) || !is_simple {
        return None;
    }
    let shader = integration(plan, program, agent_shader(plan));
    let shader = with_steering(plan, program, shader).with_file("steer_and_integrate");
    shader.has_few_enough_uniforms().then(|| program.shader(shader))
}

/// All of a step in which nobody steers: each agent moves in place, by the wish that it holds.
pub(super) fn coast(plan: &Plan, program: &mut Program) -> Op {
    let shader = integration(plan, program, base_shader(plan).with_file("shared/unsorted"));
    let shader = with_held_wishes(plan, shader).with_file("steer_and_integrate");
    program.shader(shader).for_each("steer_and_integrate", plan.census.capacity)
}

/// The base of a shader that moves agents and keeps them out of obstacles.
fn movement(plan: &Plan, agents: Shader, is_before_carry: bool) -> Shader {
    if plan.obstacles.is_empty() {
        return agents.with_file("motors/free");
    }
    let contacts =
        if is_before_carry { "formations/move_before_carry" } else { "motors/final_move" };
    agents.with_file("motors/solid").with_file(contacts)
}

/// `agents` is the base of the shader, which says where agents are read from.
fn integration(plan: &Plan, program: &mut Program, agents: Shader) -> Shader {
    let shader = with_ground(plan, program, movement(plan, agents, plan.formations.any_fixed()));
    let shader = with_zones(plan, program, shader);
    let shader = with_avoidance(plan, program, shader).with_file(if counts_ahead(plan) {
        "bin/count_ahead"
    } else {
        "shared/no_count_ahead"
    });
    let (shader, numbers) = glue::motors(plan, shader.with_file("integrate"), MOTOR_NUMBERS.name());
    program.uniform(MOTOR_NUMBERS, &numbers);
    shader
}

fn with_zones(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    if plan.terrain.zones.is_empty() {
        return shader.with_file("motors/no_zones");
    }
    program.uniform(ZONES, &plan.terrain.zones);
    shader.with_constant("ZONES", plan.terrain.zones.len()).with_file("motors/zones")
}

fn with_ground(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    if !plan.memory.has(AgentField::Height) {
        return shader.with_file("motors/flat");
    }
    program.uniform(PLATFORMS, &plan.terrain.platforms);
    shader.with_constant("PLATFORMS", plan.terrain.platforms.len()).with_file("motors/terrain")
}
