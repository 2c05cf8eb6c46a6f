//! The CPU's fast path against the all-pairs reference, on each set of vector instructions and any
//! number of threads.

use super::seeded;
use crate::agent::State;
use crate::compile::Plan;
use crate::cpu::{bin::all_pairs, shared::Neighbours, steer::advance, step::Step};
use crate::{CpuSimulation, Scene};
use fearless_simd::{Level, prelude::*};
use glam::Vec3;
use proptest::prelude::*;
use proptest::sample::select;

/// Those that this processor has.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![Level::baseline(), best];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [best.as_sse4_2().map(Simd::level), best.as_avx2().map(Simd::level)].iter().flatten(),
    );
    levels
}

fn stepped(plan: &Plan, mut state: State, level: Option<Level>) -> State {
    let mut step = Step::new(plan, &mut state, Default::default());
    step.level = level;
    plan.stages().for_each(|stage| step.run(stage));
    step.finish();
    state
}

/// Holds each of a few steps against the reference, from the same state.
fn assert_like_the_reference(scene: &Scene) {
    let plan = Plan::new(scene).unwrap();
    let mut state = plan.initial_state().unwrap();
    for _ in 0..5 {
        let fast = stepped(&plan, state.clone(), Some(Level::new()));
        for level in levels() {
            let other = stepped(&plan, state.clone(), Some(level));
            assert!(other.agents == fast.agents && other.memory == fast.memory, "{level:?}");
        }
        let mut step = Step::new(&plan, &mut state, Default::default());
        step.run_up_to_steering();
        let (context, mut neighbours) = (&step.context, Neighbours::default());
        let width = context.state.memory.len() / fast.agents.len().max(1);
        for (index, (agent, found)) in context.state.agents.iter().zip(&fast.agents).enumerate() {
            all_pairs(context, agent, &mut neighbours);
            let mut memory = context.state.memory[index * width..][..width].to_vec();
            let (expected, _) = advance(context, agent, &mut memory, &neighbours);
            let apart = plan.space.offset_between(expected.position.into(), found.position.into());
            let slip = Vec3::from(expected.velocity) - Vec3::from(found.velocity);
            assert!(
                found.id == expected.id && apart.length() < 1e-4 && slip.length() < 1e-4,
                "{found:?} is not {expected:?}"
            );
        }
        state = fast;
    }
}

const FLOCKING: [&str; 4] = [
    "{ type = 'separation', radius = 1 }, { type = 'cohesion', radius = 1 }, { type = 'alignment', radius = 1 }",
    "{ type = 'separation', radius = 0.6, falloff = 'linear' }, { type = 'alignment', radius = 1.7, field_of_view = 4 }",
    "{ type = 'cohesion', radius = 2, groups = ['b'], weight = 0.3 }, { type = 'wander' }",
    "{ type = 'separation', radius = 1.2, falloff = 'inverse_square' }, { type = 'seek', target = 'goal' }",
];

fn group(name: &str, count: u32, size: &str, keys: &str) -> String {
    format!(
        "[[group]]\nname = '{name}'\ncount = {count}\ngoal = 'opposite'\n{keys}
        spawn = {{ type = 'box', min = [0, 0, 0], max = {size}, speed = [0, 1] }}\n"
    )
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn flocks_take_the_step_of_the_reference(
        counts in [select(vec![1_u32, 15, 17, 300]), select(vec![0_u32, 5, 150])],
        size in [1.5_f32..25.0, 1.5..25.0, 1.5..8.0],
        steering in [select(&FLOCKING[..]), select(&FLOCKING[..])],
        edges in select(vec!["open", "wrap", "bounce"]),
        rate in select(vec!["", "steer_every = 2", "distant = { marker = 'eye', distance = 6, steer_every = 3 }"]),
        volume: bool,
        seed in 0..1000,
    ) {
        let size = format!("{:?}", [size[0], size[1], if volume { size[2] } else { 0.0 }]);
        let [a, b] = [0, 1].map(|at| {
            group(["a", "b"][at], counts[at], &size, &format!("{rate}\nsteer = [{}]", steering[at]))
        });
        let head = format!("seed = {seed}\nmarker.eye = [1, 1]\nworld = {{ size = {size}, edges = '{edges}' }}");
        assert_like_the_reference(&Scene::parse(&format!("{head}\n{a}{b}")).unwrap());
    }

    #[test]
    fn crowds_take_the_step_of_the_reference(
        counts in [select(vec![1_u32, 17, 200]), select(vec![0_u32, 60])],
        size in [9.0_f32..25.0, 9.0..25.0],
        radii in [select(vec!["0.2", "[0.1, 0.4]"]), select(vec!["0.2", "0.5"])],
        most in [select(vec![1_u32, 10, 16]), select(vec![4_u32, 10])],
        are_pedestrians in [select(vec![false, true]), select(vec![false, true])],
        edges in select(vec!["open", "wrap"]),
        seed in 0..1000,
    ) {
        let size = format!("{:?}", [size[0], size[1], 0.0]);
        let [a, b] = [0, 1].map(|at| {
            let orca = format!("'orca', max_neighbours = {}", most[at]);
            let keys = format!(
                "radius = {}\navoidance = {{ type = {} }}
                steer = [{{ type = 'arrive', target = 'goal' }}]",
                radii[at], if are_pedestrians[at] { "'pedestrian'" } else { &orca }
            );
            group(["a", "b"][at], counts[at], &size, &keys)
        });
        let head = format!("seed = {seed}\nworld = {{ size = {size}, edges = '{edges}' }}");
        assert_like_the_reference(&Scene::parse(&format!("{head}\n{a}{b}")).unwrap());
    }
}

#[test]
fn a_lattice_whose_distances_tie_takes_the_step_of_the_reference() {
    let place = |n: u32| format!("{{ position = [{}, {}] }},", 40 + n % 9, 40 + n / 9 % 9);
    // The last few stand on the first.
    let agents = String::from_iter((0..84).map(place));
    for keys in [
        format!("steer = [{}]", FLOCKING[0].replace("radius = 1", "radius = 2")),
        "avoidance = { type = 'orca', max_neighbours = 6 }\nsteer = [{ type = 'seek', target = [0, 0] }]".into(),
    ] {
        let toml = format!("[[group]]\nname = 'a'\nagents = [{agents}]\n{keys}");
        assert_like_the_reference(&Scene::parse(&toml).unwrap());
    }
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

fn bundled(name: &str, agents: u32) -> CpuSimulation {
    CpuSimulation::new(&Scene::bundled(name).unwrap().scaled(agents).unwrap()).unwrap()
}

#[test]
fn a_large_scene_gives_the_same_bytes_on_any_number_of_threads() {
    for (name, agents) in [("flock", 70_000), ("flock-3d", 20_000), ("crowd", 20_000)] {
        let [one, others @ ..] = [1, 2, 7].map(|threads| {
            on_threads(threads, || {
                let mut simulation = bundled(name, agents);
                simulation.step(4);
                (simulation.agents(), simulation.counters())
            })
        });
        assert!(others.iter().all(|other| *other == one), "{name}");
    }
}

#[test]
fn a_step_of_a_flock_or_a_crowd_allocates_nothing() {
    for name in ["flock", "flock-3d", "distant", "crowd"] {
        // Allocations are counted by thread.
        let allocations = on_threads(1, || {
            let mut simulation = bundled(name, 3000);
            simulation.step(16);
            allocation_counter::measure(|| simulation.step(8)).count_total
        });
        assert_eq!(allocations, 0, "{name}");
    }
}
