//! The GPU's route fields against Dijkstra's.

use super::{gpu, seeded};
use crate::compile::routes::{GOAL_NODES, HALF_SOLVED, UNSOLVED, stored};
use crate::geometry::routes::{UNREACHED, dijkstra::Ways};
use crate::gpu::passes::common::route_solver::ROUTE_LENGTHS;
use crate::random::{scramble, unit_interval};
use crate::{CpuSimulation, Scene, Simulation, Snapshot, compile::Plan};
use proptest::prelude::*;
use std::sync::Arc;

/// Compares the lengths in the solver's buffer with Dijkstra's, and counts the nodes reached.
fn assert_fields_equal_dijkstra(scene: &Scene) -> usize {
    let simulation = Simulation::new(gpu(), scene).unwrap();
    let routes = simulation.plan.routes.as_ref().unwrap();
    assert_eq!(routes.batch as usize, routes.fields.len());
    let stored: Vec<u32> = gpu().read(simulation.executor.buffer(ROUTE_LENGTHS)).unwrap();
    for (field, stored) in routes.fields.iter().zip(stored.chunks(routes.grid.nodes as usize)) {
        let expected = routes.ways(field.traveller.body).lengths(&field.ends);
        assert!(stored.iter().map(|word| UNREACHED - word).eq(expected));
    }
    stored.iter().filter(|&&word| word != 0).count()
}

#[test]
fn where_nothing_may_wait_routes_are_solved_on_the_cpu_to_the_same_bytes() {
    let mut in_a_browser = gpu().clone();
    in_a_browser.can_wait = false;
    let bytes_after_steps = |simulation: &mut Simulation| {
        simulation.gpu = gpu().clone();
        simulation.step(20).unwrap();
        let mut bytes = Vec::new();
        simulation.snapshot().unwrap().write(&mut bytes).unwrap();
        bytes
    };
    for (name, congestion) in [("doorway", false), ("doorway", true), ("terrain", false)] {
        let mut scene = Scene::bundled(name).unwrap();
        scene.routes.congestion = congestion;
        let mut unwaited = Simulation::new(&in_a_browser, &scene).unwrap();
        assert!(unwaited.plan.routes.is_some(), "{name}");
        for refusal in
            [unwaited.step(1).err(), unwaited.timed_step().err(), unwaited.agents().err()]
        {
            assert!(refusal.unwrap().to_string().contains("a browser cannot wait"));
        }
        assert_eq!(unwaited.steps_done(), 0);
        let usual = bytes_after_steps(&mut Simulation::new(gpu(), &scene).unwrap());
        assert!(bytes_after_steps(&mut unwaited) == usual, "{name}, congestion: {congestion}");
    }
}

proptest! {
    #![proptest_config(seeded(5))]

    #[test]
    fn fields_equal_dijkstra_on_random_maps(
        width in 5_u32..90, height in 5_u32..90, solid in 0.0_f32..0.38, seed: u32,
    ) {
        let is_solid = |x, y| x > 1 && unit_interval(scramble(seed ^ (y * width + x))) < solid;
        let row = |y| String::from_iter((0..width).map(|x| if is_solid(x, y) { '@' } else { '.' }));
        let rows = Vec::from_iter((0..height).map(row)).join("\n");
        let folder = tempfile::tempdir().unwrap();
        let [map, scene] = ["a.map", "a.toml"].map(|name| folder.path().join(name));
        let header = format!("type octile\nheight {height}\nwidth {width}\nmap");
        std::fs::write(map, format!("{header}\n{rows}\n")).unwrap();
        let text = format!(
            "world = {{ map = 'a.map' }}\n[[group]]\nname = 'a'\ncount = 1\nradius = 0.2\nsteer = [
                {{ type = 'navigate', exits = [[0.5, 0.5], [{}, 2.5], [0.5, {}]] }}]",
            width as f32 - 0.5, height as f32 - 0.5
        );
        std::fs::write(&scene, text).unwrap();
        let reached = assert_fields_equal_dijkstra(&Scene::open(scene, &[]).unwrap());
        prop_assert!(reached >= 2 * height as usize);
    }
}

const BOULDERS: &str = "marker = { bait = [2, 2] }
    world = { size = [40, 30] }
    obstacle = [{ type = 'scatter', count = 40, region = { type = 'box', min = [5, 5], max = [35, 25] } }]";

#[test]
fn fields_for_several_goals_and_radii_equal_dijkstra_among_shapes() {
    let group = |radius| {
        format!(
            "\n[[group]]\nname = '{radius}'\ncount = 4\nradius = {radius}
             goal = {{ type = 'box', min = [0, 0], max = [40, 3] }}
             steer = [{{ type = 'navigate', target = 'goal' }}]"
        )
    };
    let scene = Scene::parse(&format!("{BOULDERS}{}{}", group(0.3), group(0.7))).unwrap();
    assert!(assert_fields_equal_dijkstra(&scene) > 50_000);
}

#[test]
fn a_state_taken_while_a_field_is_half_solved_continues_with_the_same_bytes() {
    let scene = Scene::parse(&format!(
        "dt = 0.1\n{BOULDERS}
         [[group]]\nname = 'prey'\nagents = [{{ position = [1, 1] }}]
         steer = [{{ type = 'seek', target = [39, 1] }}]
         [[group]]\nname = 'pack'\ncount = 40\nradius = 0.2
         steer = [{{ type = 'navigate', target = {{ agent = 0 }} }}]"
    ))
    .unwrap();
    let [mut first, mut second] = [(); 2].map(|()| Simulation::new(gpu(), &scene).unwrap());
    first.step(20).unwrap();
    let states = std::iter::repeat_with(|| first.step(1).and_then(|()| first.state()).unwrap());
    let state = states.take(20).find(|state| state.shared[HALF_SOLVED[1]][0] > 0).unwrap();
    second.restore(&state).unwrap();
    first.step(30).unwrap();
    second.step(30).unwrap();
    assert!(first.state().unwrap() == second.state().unwrap());
    assert!(first.agents().unwrap()[1..] != state.agents[1..]);
}

#[test]
fn the_marked_tiles_do_not_grow_with_the_length_of_a_corridor() {
    for size in [[1000, 30], [30, 1000]] {
        let scene = Scene::parse(&format!(
            "world = {{ size = {size:?}, edges = 'bounce' }}\nroutes.cell_size = 1
             marker.door = [2, 2]\nobstacle = [{{ type = 'circle', center = [9, 20], radius = 1 }}]
             [[group]]\nname = 'a'\ncount = 1
             steer = [{{ type = 'navigate', target = {{ marker = 'door' }} }}]"
        ))
        .unwrap();
        let mut simulation = Simulation::new(gpu(), &scene).unwrap();
        for step in 1..=10 {
            simulation.step(1).unwrap();
            // The corridor is two tiles wide, and the front two deep.
            let marked = simulation.state().unwrap().shared[HALF_SOLVED[1]][0];
            assert!((1..=4).contains(&marked), "{size:?}: {marked} tiles after step {step}");
        }
    }
}

/// Four bodies of radius 0.25 in the middle of the patch (3, 2), which is a metre wide, and two at
/// full speed in another.
const HUDDLE: &str = "dt = 0.1\nroutes.congestion = true
    world = { size = [20, 10], edges = 'bounce' }
    obstacle = [{ type = 'circle', center = [10, 8], radius = 1 }]
    [[group]]\nname = 'standing'\nradius = 0.25\ncount = 4
    spawn = { type = 'box', min = [3.375, 2.375], max = [3.3751, 2.3751] }
    [[group]]\nname = 'running'\nradius = 0.25\nmax_speed = 1
    agents = [{ position = [9, 2], velocity = [1, 0] }, { position = [9, 2], velocity = [1, 0] }]
    [[group]]\nname = 'a'\nradius = 0.25\ncount = 0\nsteer = [{ type = 'navigate', target = [1, 1] }]";

#[test]
fn standing_bodies_delay_their_patch_by_a_worked_amount_and_running_ones_do_not() {
    let scene = Scene::parse(HUDDLE).unwrap();
    let mut on_gpu = Simulation::new(gpu(), &scene).unwrap();
    let mut on_cpu = CpuSimulation::new(&scene).unwrap();
    let patch = 2 * on_gpu.plan.routes.as_ref().unwrap().grid.patch_columns as usize + 3;
    // They cover π/4 of the patch, a tally of 4 × 804. Each second goes 42/256 of the way there.
    for (crowding, delay) in [(527, 32), (968, 95), (1336, 148)] {
        on_gpu.step(10).unwrap();
        on_cpu.step(10);
        for state in [on_gpu.state().unwrap(), on_cpu.snapshot().state_for(&on_gpu.plan).unwrap()] {
            let delays = &state.shared[stored::DELAYS];
            assert_eq!((state.shared[stored::CROWDING][patch], delays[patch]), (crowding, delay));
            assert_eq!(delays.iter().sum::<u32>(), delay);
        }
    }
}

#[test]
fn fields_that_are_refreshed_in_turn_equal_dijkstra_with_the_same_delays() {
    let scene = Scene::parse(&format!(
        "dt = 0.05\nroutes.congestion = true\n{BOULDERS}
         [[group]]\nname = 'a'\ncount = 7\nradius = 0.3\nmax_speed = 0
         goal = {{ type = 'box', min = [0, 0], max = [40, 3] }}
         steer = [{{ type = 'navigate', target = 'goal' }}]
         [[group]]\nname = 'crowd'\ncount = 1500\nradius = 0.3"
    ))
    .unwrap();
    let mut simulation = Simulation::new(gpu(), &scene).unwrap();
    let routes = simulation.plan.routes.clone().unwrap();
    let (refresh, words) = (routes.congestion.unwrap(), routes.field_words());
    assert_eq!((refresh.interval, refresh.turn, refresh.fixed_fields), (20, 3, 7));
    simulation.step(19).unwrap();
    for turn in [[0, 1, 2], [3, 4, 5], [6, 0, 1]] {
        simulation.step(20).unwrap();
        let state = simulation.state().unwrap();
        let ways = Ways { delays: &state.shared[stored::DELAYS], ..routes.ways(0) };
        for field in turn {
            let found = &state.shared[stored::DIRECTIONS][field * words..][..words];
            assert!(found == ways.directions(&ways.lengths(&routes.fields[field].ends)), "{field}");
        }
        assert!(ways.delays.iter().any(|&delay| delay > 0));
    }
}

#[test]
fn a_stored_direction_that_leaves_the_lattice_is_refused() {
    let scene = Scene::parse(HUDDLE).unwrap();
    let (plan, mut simulation) = (Plan::new(&scene).unwrap(), CpuSimulation::new(&scene).unwrap());
    simulation.step(10);
    let mut state = simulation.snapshot().state_for(&plan).unwrap();
    Arc::make_mut(&mut state.shared).get_mut(stored::DIRECTIONS).unwrap()[0] = 0x2222_2222;
    assert!(simulation.resume(&Snapshot::new(&plan, 10, simulation.counters(), state)).is_err());
}

#[test]
fn a_squad_whose_members_all_see_their_slots_has_no_field_solved() {
    // There are more squads than fields.
    let scene = Scene::parse(
        "world = { size = [20, 20] }\nobstacle = [{ type = 'circle', center = [19, 19], radius = 0.5 }]
         [[group]]\nname = 'm'\ncount = 80\nspawn = { type = 'box', min = [2, 2], max = [12, 12] }
         steer = [{ type = 'navigate', target = 'slot' }]
         [[formation]]\nname = 'f'\nmembers = 'm'\nsquad_size = 2\npattern = { type = 'line' }",
    )
    .unwrap();
    let mut on_gpu = Simulation::new(gpu(), &scene).unwrap();
    let mut on_cpu = CpuSimulation::new(&scene).unwrap();
    on_gpu.step(5).unwrap();
    on_cpu.step(5);
    for state in [on_gpu.state().unwrap(), on_cpu.snapshot().state_for(&on_gpu.plan).unwrap()] {
        assert_eq!(state.shared[GOAL_NODES], [UNSOLVED; 64]);
    }
}
