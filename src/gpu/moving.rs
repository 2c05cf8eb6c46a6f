//! The stages that steer and integrate, as one pass where that is safe.

use super::program::{Op, Program, Stage, Workgroups};
use super::{glue, shader::Shader};
use crate::scene::plan::Plan;
use wgpu::TextureFormat::Rgba32Float;

/// Adds the stages, with `ops` ahead of the first. `base` says where agents are read from.
pub(super) fn add_stages(plan: &Plan, program: &mut Program, base: &Shader, mut ops: Vec<Op>) {
    let moves = if plan.obstacles.is_empty() { "motors/free" } else { "motors/solid" };
    let moving = base.clone().with_file(moves);
    let carry = super::formations::carry(plan, program, &moving);
    let integrate = with_integration(plan, program, moving);
    let both = may_share_a_pass(plan).then(|| with_steering(plan, program, integrate.clone()));
    let for_everyone = |program: &mut Program, shader, entry| {
        Op::run(program.shader(shader), entry, Workgroups::covering(plan.agent_count), &[])
    };

    let name = if let Some(both) = both.filter(Shader::has_few_enough_uniforms) {
        let both = both.with_file("steer_and_integrate");
        ops.push(for_everyone(program, both, "steer_and_integrate"));
        "steer+integrate"
    } else {
        if plan.grid.is_none() {
            program.storage("wishes", u64::from(plan.agent_count) * 16);
        }
        let steer = with_steering(plan, program, base.clone());
        ops.push(for_everyone(program, steer, "steer"));
        program.stages.push(Stage { name: "steer", ops });
        super::routes::add_routes(plan, program, base);
        ops = vec![for_everyone(program, integrate, "integrate")];
        "integrate"
    };
    ops.extend(carry);
    program.stages.push(Stage { name, ops });
}

/// Whether an agent stays where integration leaves it until the next sort, so that it can take its
/// ticket there and then.
pub(super) fn counts_ahead(plan: &Plan) -> bool {
    plan.grid.is_some() && !plan.turnover.is_changing() && !plan.formations.any_fixed()
}

/// A shader has room for one sweep. Two long searches are also kept apart because some drivers
/// limit the turns of all loops in an invocation.
fn may_share_a_pass(plan: &Plan) -> bool {
    let avoids = plan.groups.iter().any(|group| group.avoider.max_neighbours > 0);
    let searches = glue::sweeps(plan) || plan.targets.tree_cells > 0;
    plan.obstacles.is_empty() && plan.routes.is_none() && !(avoids && searches)
}

fn with_steering(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    let (shader, numbers) = glue::steering(plan, shader.with_file("steer"));
    program.uniform("numbers", &numbers);
    let guides = &plan.guides;
    for (name, shelf) in
        [("path_points", &guides.path_points), ("flow_vectors", &guides.flow_vectors)]
    {
        shelf.joined().inspect(|table| program.table(name, Rgba32Float, table));
    }
    super::ballistics::with_charts(plan, program, shader)
}

fn with_integration(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    let shader = with_ground(plan, program, shader);
    let shader = super::avoidance::with_avoidance(plan, program, shader)
        .with_file(if counts_ahead(plan) { "bin/ahead" } else { "shared/no_ticket" });
    let (shader, numbers) = glue::motors(plan, shader.with_file("integrate"));
    if !numbers.is_empty() {
        program.uniform("motor_numbers", &numbers);
    }
    shader
}

fn with_ground(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    if plan.height_slot().is_none() {
        return shader.with_file("motors/flat");
    }
    program.uniform("levels", &plan.terrain.levels);
    let count = format!("const LEVELS = {}u;", plan.terrain.levels.len());
    shader.with_text("levels", count).with_file("motors/terrain")
}
