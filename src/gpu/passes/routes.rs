//! The routes stage, which keeps the fields that change up to date, and the tables that all
//! navigating agents read.

use super::common::buffers::agent_shader;
use super::common::route_solver::{
    Job, ROUTE_FIELDS, ROUTE_GRID, ROUTE_TABLE, SOLVER_WORKGROUP, Workspace, add_solver,
    in_each_colour,
};
use super::formations::with_formation_constants;
use crate::compile::Plan;
use crate::compile::routes::{self, Ends, Moving, NO_FIELD, Refresh, Routes, stored};
use crate::gpu::codegen::{RouteFeatures, Shader};
use crate::gpu::runtime::{Op, Program, Storage, Texture, Uniform, Workgroups};

pub(crate) const GOAL_NODES: Storage<[u32; 2]> = Storage::named("route_goal_nodes");
const MOVING_JOBS: Storage<Job> = Storage::named("moving_jobs");
pub(crate) const MOVING_LENGTHS: Storage<u32> = Storage::named("moving_lengths");
pub(crate) const MOVING_MARKS: Storage<u32> = Storage::named("moving_marks");
const ROUTE_PROGRESS: Storage<[u32; 3]> = Storage::named("route_progress");
const GOAL_SUMS: Storage<u32> = Storage::named("route_goal_sums");
const ROUTE_REGIONS: Texture<u32> = Texture::named("route_regions");
const ROUTE_GAPS: Storage<u32> = Storage::named("route_gaps");

const ROUTE_REFRESH: Uniform<Refresh> = Uniform::named("route_refresh");
const FIELD_KEYS: Texture<[u32; 4]> = Texture::named("route_field_keys");
/// A header, and then the jobs of the turn.
pub(crate) const ROUTE_TURN: Storage<[u32; 3]> = Storage::named("route_turn");
const ROUTE_TALLIES: Storage<u32> = Storage::named("route_tallies");
pub(crate) const ROUTE_CROWDING: Storage<u32> = Storage::named("route_crowding");
pub(crate) const ROUTE_DELAYS: Texture<u32> = Texture::named("route_delays");
pub(crate) const LENGTH_CODES: Texture<u32> = Texture::named("route_length_codes");

/// A round of the solver takes its front about two tiles further.
const ROUNDS_IN_A_STEP: usize = 2;
/// More would make an idle step cheaper, but a maze could then reach llvmpipe's limit on loops.
const TILES_IN_A_WORKGROUP: u32 = 16;
const NODES_IN_AN_INVOCATION: u32 = 128;
const NODES_IN_A_SEARCH: u32 = 8;
/// The agents or patches that one invocation takes when the crowd is measured.
const ITEMS_IN_A_MEASURE: u32 = 64;

/// Adds what agents read, and the solver for fixed goals. Neither needs a stage.
pub(super) fn add_fields(plan: &Plan, program: &mut Program) {
    let Some(routes) = &plan.routes else { return };
    program.uniform(ROUTE_GRID, &[routes.grid]);
    program.table(ROUTE_TABLE, &routes.texels(plan));
    program.texture(ROUTE_FIELDS, u64::from(routes.grid.nodes / 8) * routes.fields.len() as u64);
    program.storage(GOAL_NODES, routes.moving.len() as u64);
    if routes.grid.nodes > 0 {
        add_solver(program, &routes.grid, &routes.links, routes.batch, RouteFeatures::of(plan));
    }
}

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    let Some(routes) = &plan.routes else { return Vec::new() };
    let (count, agents) = (routes.jobs(), plan.census.capacity);
    let space = Workspace {
        grid: &routes.grid,
        count,
        jobs: MOVING_JOBS,
        lengths: MOVING_LENGTHS,
        marks: MOVING_MARKS,
    };
    let job = |body| Job { spacing: routes.spacing(body), ..Job::field(body, NO_FIELD) };
    let moving = routes.fields[..routes.moving.len()].iter();
    space.add_buffers(program, &Vec::from_iter(moving.map(|field| job(field.traveller.body))));
    program.storage(ROUTE_PROGRESS, 1_u32);
    let [lengths, marks] = routes::HALF_SOLVED;
    program.persist(GOAL_NODES, routes::GOAL_NODES);
    program.persist(MOVING_LENGTHS, lengths);
    program.persist(MOVING_MARKS, marks);

    let goals = program.shader(goal_shader(plan, routes));
    let features = RouteFeatures::of(plan);
    let costs =
        if routes.congestion.is_some() { "routes/solve_congested" } else { "routes/solve_plain" };
    let solver = with_goal_sets(features.shader(), routes).with_file("routes/moving_solver");
    let solver = program.shader(solver.with_file(costs));
    let covering = |all: u32, each: u32| Workgroups::Fixed([all.div_ceil(each), count]);
    let every_node = covering(routes.grid.nodes, SOLVER_WORKGROUP * NODES_IN_AN_INVOCATION);
    let every_tile = covering(space.tiles_of_a_colour(), TILES_IN_A_WORKGROUP);

    let mut ops = Vec::new();
    if has_sums(routes) {
        program.storage(GOAL_SUMS, routes.moving.len() as u64);
        ops.push(goals.for_each("sum_goals", agents));
    }
    ops.push(space.run(goals, "update_goal_nodes", Workgroups::ONE).into());
    if let Some(refresh) = routes.congestion {
        ops.extend(crowding_ops(plan, routes, refresh, program));
    }
    let mut kernels = vec![space.run(solver, "reset_lengths", every_node)];
    if routes.group_goals() != 0 {
        kernels.push(space.run(goals, "seed_members", Workgroups::covering(agents)));
    }
    if routes.nearest_goals() != 0 {
        let regions = routes.regions.iter().max().map_or(1, |&last| u64::from(last) + 1);
        program.table(ROUTE_REGIONS, &routes.regions);
        program.storage(ROUTE_GAPS, regions * routes.moving.len() as u64);
        // A node may search for a group's nearest member, so an invocation takes few.
        let nodes = covering(routes.grid.nodes, SOLVER_WORKGROUP * NODES_IN_A_SEARCH);
        kernels.extend(["clear_gaps", "measure_gaps"].map(|entry| space.run(goals, entry, nodes)));
        kernels.extend(features.jumps.then(|| space.run(goals, "spread_gaps", covering(1, 1))));
        kernels.push(space.run(goals, "seed_nearest", nodes));
    }
    let mut round = in_each_colour(space.run(solver, "relax_marked", every_tile)).to_vec();
    round.extend(features.jumps.then(|| space.run(solver, "relax_jumps", covering(1, 1))));
    // Only a moving goal is in a hurry.
    let rounds = if routes.moving.is_empty() { 1 } else { ROUNDS_IN_A_STEP };
    kernels.extend((0..rounds).flat_map(|_| round.clone()));
    kernels.push(space.run(goals, "finish_solving", Workgroups::ONE));
    kernels.push(space.run(solver, "publish_if_done", every_node));
    ops.extend(kernels.into_iter().map(Op::from));
    ops
}

/// Adds what congestion needs, and returns the dispatches that measure the crowd.
fn crowding_ops(plan: &Plan, routes: &Routes, refresh: Refresh, program: &mut Program) -> [Op; 2] {
    let keys = routes.fields.iter().map(|field| [field.traveller.body, field.key(), 0, 0]);
    program.table(FIELD_KEYS, &Vec::from_iter(keys));
    program.uniform(ROUTE_REFRESH, &[refresh]);
    program.storage(ROUTE_TURN, 1 + refresh.turn);
    program.storage(ROUTE_TALLIES, refresh.patches);
    program.storage(ROUTE_CROWDING, refresh.patches);
    program.texture(ROUTE_DELAYS, refresh.patches);
    program.texture(LENGTH_CODES, (4 * routes.field_words() * routes.fields.len()) as u64);
    program.persist(ROUTE_TURN, stored::TURN);
    program.persist(ROUTE_CROWDING, stored::CROWDING);
    let shader = program.shader(agent_shader(plan).with_file("routes/crowding"));
    [
        shader.for_each("tally_crowd", plan.census.capacity.div_ceil(ITEMS_IN_A_MEASURE)),
        shader.for_each("smooth_crowding", refresh.patches.div_ceil(ITEMS_IN_A_MEASURE)),
    ]
}

/// Whether any goal is told by the agents themselves.
fn has_sums(routes: &Routes) -> bool {
    routes.group_goals() != 0 || routes.routed_squads() > 0
}

fn with_goal_sets(shader: Shader, routes: &Routes) -> Shader {
    shader
        .with_constant("MOVING_GOALS", routes.moving.len())
        .with_constant("GROUP_GOALS", routes.group_goals())
        .with_constant("NEAREST_GOALS", routes.nearest_goals())
}

/// Generates `moving_goal(field)`, which says whether that goal is known in this step, and where;
/// and what `goal_sums.wgsl` and `group_ends.wgsl` ask for.
fn goal_shader(plan: &Plan, routes: &Routes) -> Shader {
    let mut shader = with_goal_sets(agent_shader(plan), routes)
        .with_file("shared/me")
        .with_file("routes/moving_goals")
        .with_file(if routes.congestion.is_some() { "routes/turns" } else { "routes/no_turns" });
    let [mut goals, mut groups, mut sums] = [const { String::new() }; 3];
    for (index, goal) in routes.moving.iter().enumerate() {
        let surveyed = |at: String| {
            let landmark = format!("landmark_at({at})");
            let goal =
                format!("MovingGoal({landmark}.tag == status.step, {landmark}.position, AT_PLACE)");
            ("survey/landmarks", goal)
        };
        let (file, goal) = match goal {
            Moving::Marker(marker) => {
                ("targets/marker", format!("MovingGoal(true, markers[{marker}u].xyz, AT_PLACE)"))
            }
            Moving::Agent(which) => surveyed(format!("2u * GROUPS + {which}u")),
            Moving::Center(group) => surveyed(format!("{group}u")),
            Moving::Group(group) => {
                groups += &format!("if field == {index}u {{ return {group}u; }}\n");
                sums +=
                    &format!("if me.group == {group}u {{ add_member({index}u, me.position); }}\n");
                ("routes/group_ends", format!("group_goal({index}u)"))
            }
            Moving::Squad(squad) => {
                ("formations/tables", format!("squad_goal({index}u, frame_of({squad}u).position)"))
            }
        };
        shader = shader.with_file(file);
        goals += &format!("if field == {index}u {{ return {goal}; }}\n");
    }
    for (index, request) in plan.route_requests.iter().enumerate() {
        if matches!(request.ends, Ends::Squads) {
            sums += &format!("if me.group == {}u {{ add_demand(me, {index}u); }}\n", request.group);
        }
    }
    if routes.routed_squads() > 0 {
        shader = with_formation_constants(plan, shader);
    }
    let needs = [
        (has_sums(routes), "routes/goal_sums"),
        (routes.nearest_goals() != 0, "routes/nearest_ends"),
        (routes.nearest_goals() != 0 && routes.group_goals() == 0, "routes/no_group_ends"),
    ];
    for (_, file) in needs.into_iter().filter(|(is_needed, _)| *is_needed) {
        shader = shader.with_file(file);
    }
    let text = format!(
        "fn moving_goal(field: u32) -> MovingGoal {{\n{goals}return MovingGoal();\n}}\n\
         fn group_of_goal(field: u32) -> u32 {{\n{groups}return 0u;\n}}\n\
         fn add_to_sums(me: Me) {{\n{sums}}}\n"
    );
    shader.with_text("generated", text)
}
