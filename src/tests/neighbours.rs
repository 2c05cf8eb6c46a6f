//! The GPU's and the CPU's neighbour grids against all pairs, worked out in double precision.

use super::{gpu, seeded};
use crate::compile::Plan;
use crate::cpu::bin::Bins;
use crate::cpu::shared::{Neighbours, StepContext};
use crate::gpu::codegen::base_shader;
use crate::gpu::passes;
use crate::gpu::passes::common::{buffers::BODIES, layout::Body};
use crate::gpu::runtime::{Storage, Uniform};
use crate::random::{scramble, unit_cube};
use crate::scene::{Behaviour, Cohesion, Edges, Group, Start};
use crate::{Scene, Simulation};
use glam::{DVec3, Vec3};
use proptest::prelude::*;
use proptest::sample::select;

const VISITS: Storage<u32> = Storage::named("visits");
/// Stands in for the steer stage, and counts how often each agent's sweep visits each other agent.
const COUNT_VISITS: &str = "
#bind var<storage, read_write> visits: array<u32>;
#bind var<uniform> radius: vec4f;
const VISITS_AT_ONCE = 4u;
fn reset_neighbours() {}
fn visit(me: Me, other: Other) {
    if other.distance_squared < radius.x * radius.x {
        visits[me.id * world.agent_count + body_at(other.index).id] += 1u;
    }
}
@compute @workgroup_size(WORKGROUP)
fn count_visits(@builtin(global_invocation_id) invocation: vec3u) {
    if invocation.x < world.agent_count { sweep(load_me(invocation.x), radius.x); }
}";

fn plan(size: Vec3, origin: Vec3, edges: Edges, radius: f32, positions: &[Vec3]) -> Plan {
    let mut group = Group::new("all");
    group.agents = Some(positions.iter().map(|at| Start::new(at.to_array())).collect());
    group.steer = vec![Behaviour::new(Cohesion::new(radius))];
    let mut scene = Scene::new();
    (scene.world.size, scene.world.origin) = (size.to_array().into(), origin.to_array().into());
    (scene.world.edges, scene.max_candidates, scene.group) = (edges, 16384, vec![group]);
    Plan::new(&scene).unwrap()
}

fn gpu_visits(plan: &Plan, radius: f32) -> Vec<u32> {
    let mut program = passes::build(plan);
    program.storage(VISITS, plan.census.capacity.pow(2));
    program.uniform(Uniform::named("radius"), &[radius; 4]);
    let shader = base_shader(plan).with_file("shared/sorted").with_file("bin/sweep");
    let shader = program.shader(shader.with_text("count_visits", COUNT_VISITS.into()));
    program.passes.truncate(1);
    program.passes[0].ops.push(shader.for_each("count_visits", plan.census.capacity));
    let mut simulation = Simulation::from_program(gpu(), plan.clone(), &program).unwrap();
    simulation.step(1).unwrap();
    gpu().read(simulation.executor.buffer(VISITS)).unwrap()
}

fn cpu_visits(plan: &Plan) -> Vec<u32> {
    let mut state = plan.initial_state().unwrap();
    let mut bins = Bins::new(plan).unwrap();
    bins.sort(&mut state, &mut Default::default());
    let (mut visits, mut found) = (vec![0; state.agents.len().pow(2)], Neighbours::default());
    let context = StepContext::new(plan, &mut state);
    for agent in &context.state.agents {
        bins.sweep(&context, agent, &mut found);
        for other in &found.found {
            visits[(agent.id * plan.census.capacity + other.id) as usize] += 1;
        }
    }
    visits
}

/// Checks every pair on both back ends, and returns how many are neighbours.
fn assert_exact(plan: &Plan, radius: f32) -> u32 {
    let agents = plan.initial_state().unwrap().agents;
    let points: Vec<DVec3> = agents.iter().map(|agent| Vec3::from(agent.position).into()).collect();
    let (size, wraps) = (plan.space.size.as_dvec3(), plan.space.wraps);
    let rounding = 1e-6 * (f64::from(radius) + if wraps { size.max_element() } else { 0.0 });
    let back_ends = [("GPU", gpu_visits(plan, radius)), ("CPU", cpu_visits(plan))];
    for (a, b) in (0..points.len()).flat_map(|a| (0..points.len()).map(move |b| (a, b))) {
        let direct = (points[a] - points[b]).abs();
        let distance = if wraps { direct.min((size - direct).abs()) } else { direct }.length();
        let expected = u32::from(a != b && distance < radius.into());
        for (back_end, visits) in &back_ends {
            let found = visits[a * points.len() + b];
            let on_the_rim = (distance - f64::from(radius)).abs() < rounding && found <= 1;
            assert!(
                found == expected || on_the_rim,
                "{back_end}: {a} met {b} {found} times at {distance}"
            );
        }
    }
    back_ends[0].1.iter().sum()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn neighbour_sets_are_exact(
        count in select(vec![0_u32, 1, 2, 63, 255, 256, 257, 600]),
        size in [0.5_f32..40.0, 0.5..40.0, 0.5..40.0],
        origin in prop_oneof![Just([0.0; 3]), [-900.0_f32..900.0, -900.0..900.0, -900.0..900.0]],
        radius in prop_oneof![0.3_f32..6.0, 6.0_f32..60.0],
        edges in select(vec![Edges::Open, Edges::Wrap, Edges::Wrap, Edges::Bounce]),
        volume: bool,
        seed: u32,
    ) {
        let axes = Vec3::new(1.0, 1.0, volume.into());
        let (size, origin) = (Vec3::from(size) * axes, Vec3::from(origin) * axes);
        let place = |id: u32| {
            let inside = origin + size * unit_cube(scramble(seed ^ id));
            let far = Vec3::new(-3e4, 7e5, 90.0) * axes * (id % 3) as f32;
            if edges == Edges::Open { inside + far } else { inside }
        };
        let positions: Vec<Vec3> = (0..count).map(place).collect();
        assert_exact(&plan(size, origin, edges, radius, &positions), radius);
    }
}

#[test]
fn neighbours_meet_across_the_seam_of_a_world_that_the_radius_does_not_divide() {
    let positions = [Vec3::new(99.0, 50.0, 0.0), Vec3::new(2.0, 50.0, 0.0)];
    let plan = plan(Vec3::new(105.0, 105.0, 0.0), Vec3::ZERO, Edges::Wrap, 10.0, &positions);
    assert_eq!(assert_exact(&plan, 10.0), 2);
}

#[test]
fn each_neighbour_counts_once_in_a_world_no_wider_than_the_radius() {
    let positions: Vec<_> =
        (0..16).map(|n| Vec3::new((n % 4) as f32, (n / 4) as f32, 0.0)).collect();
    let plan = plan(Vec3::new(4.0, 4.0, 0.0), Vec3::ZERO, Edges::Wrap, 4.0, &positions);
    assert_eq!(assert_exact(&plan, 4.0), 16 * 15);
}

#[test]
fn crowded_cells_lose_nobody() {
    let heap = |id: u32| Vec3::new(5.0 + 3.0 * (id % 3) as f32, 5.0, 0.0);
    let positions: Vec<_> = (0..600).map(heap).collect();
    let plan = plan(Vec3::new(20.0, 20.0, 0.0), Vec3::ZERO, Edges::Open, 1.0, &positions);
    assert_eq!(assert_exact(&plan, 1.0), 600 * 199);
}

#[test]
fn neighbours_are_found_beyond_the_last_exact_cell() {
    let positions = [0.0, 64.0, 512.0].map(|step| Vec3::new(9e8 + step, -9e8, 0.0));
    let plan = plan(Vec3::new(20.0, 20.0, 0.0), Vec3::ZERO, Edges::Open, 100.0, &positions);
    assert_eq!(assert_exact(&plan, 100.0), 2);
}

/// The ids in the order of the GPU's buffers, which a step leaves as its sort made it.
fn gpu_order(simulation: &Simulation) -> Vec<u32> {
    let count = simulation.plan.census.capacity as usize;
    let bodies: Vec<Body> = gpu().read_part(simulation.executor.buffer(BODIES), 0, count).unwrap();
    bodies.iter().map(|body| body.id).collect()
}

#[test]
fn heaps_of_any_size_are_sorted_by_cell_and_key_in_step_after_step() {
    // The first is scanned by one workgroup.
    for heaps in [&[1, 48, 49, 63, 64, 65, 3, 1023, 1024, 51][..], &[7, 49, 70_001, 50, 4096]] {
        let heap =
            |(&size, n): (&usize, u32)| vec![Vec3::new(3.0 * n as f32 + 0.1, 5.5, 0.0); size];
        let positions = Vec::from_iter(heaps.iter().zip(0..).flat_map(heap));
        let mut plan = plan(Vec3::new(40.0, 20.0, 0.0), Vec3::ZERO, Edges::Open, 1.0, &positions);
        plan.scene.max_candidates = 8;
        let mut expected = Vec::from_iter(0..positions.len() as u32);
        expected.sort_by_key(|&id| (positions[id as usize].x as u32, scramble(id)));

        let program = passes::build(&plan);
        let mut simulation = Simulation::from_program(gpu(), plan, &program).unwrap();
        for _ in 0..3 {
            simulation.step(1).unwrap();
            assert!(gpu_order(&simulation) == expected, "{heaps:?}");
        }
    }
}
