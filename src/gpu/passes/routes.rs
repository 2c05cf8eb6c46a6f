//! The routes stage, which keeps the fields of moving goals up to date, and the tables that all
//! navigating agents read.

use super::common::buffers::agent_shader;
use super::common::route_solver::{
    Job, ROUTE_FIELDS, ROUTE_GRID, SOLVER_WORKGROUP, Workspace, add_solver, in_each_colour,
};
use crate::compile::Plan;
use crate::compile::routes::{self, Moving, NO_FIELD, Routes};
use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{Op, Program, Storage, Texture, Workgroups};

const ROUTE_TABLE: Texture<[u32; 4]> = Texture::named("route_table");
pub(crate) const GOAL_NODES: Storage<[u32; 2]> = Storage::named("route_goal_nodes");
const MOVING_JOBS: Storage<Job> = Storage::named("moving_jobs");
pub(crate) const MOVING_LENGTHS: Storage<u32> = Storage::named("moving_lengths");
pub(crate) const MOVING_MARKS: Storage<u32> = Storage::named("moving_marks");
const ROUTE_PROGRESS: Storage<[u32; 2]> = Storage::named("route_progress");

/// A round of the solver takes its front about two tiles further.
const ROUNDS_IN_A_STEP: usize = 2;
/// More would make an idle step cheaper, but a maze could then reach llvmpipe's limit on loops.
const TILES_IN_A_WORKGROUP: u32 = 16;
const NODES_IN_AN_INVOCATION: u32 = 128;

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
    program.storage(ROUTE_PROGRESS, 1_u32);
    let [lengths, marks] = routes::HALF_SOLVED;
    program.persist(GOAL_NODES, routes::GOAL_NODES);
    program.persist(MOVING_LENGTHS, lengths);
    program.persist(MOVING_MARKS, marks);

    let goals = program.shader(goal_shader(plan, routes));
    let solver = program.shader(Shader::default().with_file("routes/moving_solver"));
    let covering = |all: u32, each: u32| Workgroups::Fixed([all.div_ceil(each), count]);
    let every_node = covering(routes.grid.nodes, SOLVER_WORKGROUP * NODES_IN_AN_INVOCATION);
    let every_tile = covering(space.tiles_of_a_colour(), TILES_IN_A_WORKGROUP);
    let round = in_each_colour(space.run(solver, "relax_marked", every_tile));
    let mut kernels = vec![
        space.run(goals, "update_goal_nodes", Workgroups::ONE),
        space.run(solver, "reset_lengths", every_node),
    ];
    kernels.extend((0..ROUNDS_IN_A_STEP).flat_map(|_| round.clone()));
    kernels.push(space.run(goals, "finish_solving", Workgroups::ONE));
    kernels.push(space.run(solver, "publish_if_done", every_node));
    kernels.into_iter().map(Op::from).collect()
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
