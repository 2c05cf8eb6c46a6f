//! The routes stage, which keeps the fields of moving goals up to date, and the tables that all
//! navigating agents read.

use super::common::buffers::agent_shader;
use super::common::route_solver::{
    Job, ROUTE_FIELDS, ROUTE_GRID, Workspace, add_solver, solver_shader,
};
use crate::compile::Plan;
use crate::compile::routes::{self, Moving, NO_FIELD, Routes};
use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{Indirect, Op, Program, Storage, Texture, Workgroups};

const ROUTE_TABLE: Texture<[u32; 4]> = Texture::named("route_table");
pub(crate) const GOAL_NODES: Storage<[u32; 2]> = Storage::named("route_goal_nodes");
const MOVING_JOBS: Storage<Job> = Storage::named("moving_jobs");
pub(crate) const MOVING_LENGTHS: Storage<u32> = Storage::named("moving_lengths");
pub(crate) const MOVING_MARKS: Storage<u32> = Storage::named("moving_marks");
const MOVING_GOAL_DISPATCH: Indirect = Indirect("moving_goal_dispatch");

/// A round of the solver takes its front about two tiles further.
const ROUNDS_IN_A_STEP: usize = 2;

/// Adds what agents read, and the solver for fixed goals. Neither needs a stage.
pub(super) fn add_fields(plan: &Plan, program: &mut Program) {
    let Some(routes) = &plan.routes else { return };
    program.uniform(ROUTE_GRID, &[routes.grid]);
    program.table(ROUTE_TABLE, &routes.table);
    program.texture(ROUTE_FIELDS, u64::from(routes.grid.nodes / 8) * routes.fields.len() as u64);
    program.storage(GOAL_NODES, routes.moving.len() as u64);
    if routes.grid.nodes > 0 {
        add_solver(program, &routes.grid, &routes.links, routes.batch);
    }
}

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    let Some(routes) = &plan.routes else { return Vec::new() };
    let count = routes.moving.len() as u32;
    let space = Workspace {
        grid: &routes.grid,
        count,
        jobs: MOVING_JOBS,
        lengths: MOVING_LENGTHS,
        marks: MOVING_MARKS,
    };
    let job = |body| Job { spacing: routes.spacing(body), ..Job::field(body, NO_FIELD) };
    let jobs = Vec::from_iter(routes.fields[..count as usize].iter().map(|field| job(field.body)));
    space.add_buffers(program, &jobs);
    program.indirect(MOVING_GOAL_DISPATCH, &[[0, count, 1]; 2]);
    let [lengths, marks] = routes::HALF_SOLVED;
    program.persist(GOAL_NODES, routes::GOAL_NODES);
    program.persist(MOVING_LENGTHS, lengths);
    program.persist(MOVING_MARKS, marks);

    let goals = program.shader(goal_shader(plan, routes));
    let solver = solver_shader(program);
    let every_word = |which| Workgroups::Indirect(MOVING_GOAL_DISPATCH, which);
    let mut ops = vec![
        space.run(goals, "update_goal_nodes", Workgroups::ONE),
        space.run(goals, "reset_lengths", every_word(0)),
    ];
    ops.extend((0..ROUNDS_IN_A_STEP).flat_map(|_| space.round(solver)));
    ops.push(space.run(goals, "finish_solving", Workgroups::ONE));
    ops.push(space.run(solver, "publish", every_word(1)));
    ops
}

/// Generates `moving_goal(field)`, which says whether that goal is known in this step, and where.
fn goal_shader(plan: &Plan, routes: &Routes) -> Shader {
    let mut shader = agent_shader(plan)
        .with_constant("MOVING_GOALS", routes.moving.len())
        .with_file("routes/moving_goals");
    let mut branches = String::new();
    for (index, goal) in routes.moving.iter().enumerate() {
        let surveyed = |at: String| {
            let landmark = format!("landmark_at({at})");
            ("survey/landmarks", format!("{landmark}.tag == status.step, {landmark}.position"))
        };
        let (file, goal) = match goal {
            Moving::Marker(marker) => ("targets/marker", format!("true, markers[{marker}u].xyz")),
            Moving::Agent(which) => surveyed(format!("2u * GROUPS + {which}u")),
            Moving::Center(group) => surveyed(format!("{group}u")),
        };
        shader = shader.with_file(file);
        branches += &format!("if field == {index}u {{ return MovingGoal({goal}); }}\n");
    }
    let text = format!(
        "fn moving_goal(field: u32) -> MovingGoal {{\n{branches}return MovingGoal();\n}}\n"
    );
    shader.with_text("generated", text)
}
