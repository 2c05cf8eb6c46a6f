//! Changing a simulation while it runs.

use crate::support::*;
use throng::render::Offscreen;
use throng::scene::Start;
use throng::{Agent, Error, EventKind, Scene, Simulate, Simulation, Update};

type Starter = fn(&str) -> Box<dyn Simulate>;

/// Makes two tests of each function.
macro_rules! on_both_back_ends {
    ($($test:ident,)*) => {$(
        mod $test {
            use crate::support::{Run, scene};

            #[test]
            fn on_the_cpu() {
                super::$test(|toml| Run::cpu(&scene(toml)).0);
            }

            #[test]
            fn on_the_gpu() {
                super::$test(|toml| Run::gpu(&scene(toml)).0);
            }
        }
    )*};
}

on_both_back_ends! {
    what_cannot_be_changed_leaves_the_scene_running,
    a_path_takes_more_points_and_a_group_a_new_goal,
    agents_that_an_obstacle_covers_are_pushed_out,
    routes_follow_new_goals_and_moved_walls,
    spawned_agents_take_the_room_that_is_left,
    a_source_changes_its_pace_and_repeats_no_id,
    members_join_and_leave_a_formation,
    an_agent_that_the_host_moves_meets_its_new_neighbours_in_the_next_step,
    others_pursue_an_agent_that_the_host_moves,
    a_snapshot_keeps_what_the_host_has_done,
    congested_routes_follow_new_goals_and_moved_walls,
}

fn start(toml: &str) -> Simulation {
    Simulation::new(gpu(), &scene(toml)).unwrap_or_else(|error| panic!("{error}"))
}

fn after(simulation: &mut dyn Simulate, steps: u64) -> Vec<Agent> {
    simulation.step(steps).unwrap();
    simulation.agents().unwrap()
}

#[track_caller]
fn set(simulation: &mut dyn Simulate, setting: &str) {
    assert_eq!(simulation.set(setting).unwrap(), Update::Live, "{setting}");
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, phrase: &str) {
    let is_so = matches!(&result, Err(Error::Argument(cause)) if cause.contains(phrase));
    assert!(is_so, "no `{phrase}` in {result:?}");
}

fn ids(agents: &[Agent]) -> Vec<u32> {
    agents.iter().map(|agent| agent.id).collect()
}

const CHASER: &str = "dt = 0.1
    marker.bait = [90, 50]
    [[group]]
    name = 'a'
    max_speed = 2
    motor = { type = 'kinematic' }
    agents = [{ position = [50, 50] }]
    steer = [{ type = 'seek', target = { marker = 'bait' } }]";

#[test]
fn a_change_falls_between_the_steps_of_one_encoder() {
    let mut simulation = start(CHASER);
    let mut encoder = gpu().device().create_command_encoder(&Default::default());
    simulation.record(&mut encoder, 10);
    simulation.set_marker("bait", [52.0, 90.0, 0.0]).unwrap();
    set(&mut simulation, "group.a.max_speed=5");
    simulation.record(&mut encoder, 10);
    set(&mut simulation, "dt=0.2");
    simulation.record(&mut encoder, 10);
    gpu().queue().submit([encoder.finish()]);
    assert_near(position(&after(&mut simulation, 0)[0]), [52.0, 65.0, 0.0], 1e-3);

    assert_eq!(Vec::from_iter(simulation.markers()), [("bait", [52.0, 90.0, 0.0])]);
    set(&mut simulation, "marker.bait=[1, 2]");
    assert_eq!(Vec::from_iter(simulation.markers()), [("bait", [1.0, 2.0, 0.0])]);
}

fn what_cannot_be_changed_leaves_the_scene_running(start: Starter) {
    let mut simulation = start(CHASER);
    for setting in [
        "seed=3",
        "world.edges=wrap",
        "group.a.steer.0.type=flee",
        "group.a.agents.0.position=[1, 1]",
        "max_agents=5",
    ] {
        assert_eq!(simulation.set(setting).unwrap(), Update::NeedsRestart, "{setting}");
    }
    assert!(matches!(simulation.set("group.a.max_speed=-1"), Err(Error::Scene(_))));
    assert_refused(simulation.set_marker("bate", [0.0; 3]), "did you mean `bait`");
    assert_refused(simulation.set_marker("bait", [f32::NAN, 0.0, 0.0]), "the marker `bait`");
    assert_refused(simulation.set_marker("bait", [0.0, 0.0, 1.0]), "the world is a plane");
    assert_refused(simulation.set_goals(&[(0, [0.0; 3])]), "have no goals");
    assert_refused(simulation.spawn("a", &[Start::new([1.0, 1.0])]), "`max_agents`");
    assert_refused(simulation.spawn("b", &[]), "unknown group `b`");
    assert_refused(simulation.remove(&[0]), "`max_agents`");
    assert_refused(simulation.set_agents(&[Agent::new(1, [0.0; 3], [0.0; 3])]), "no agent 1");
    let wild = Agent::new(0, [0.0; 3], [f32::INFINITY, 0.0, 0.0]);
    assert_refused(simulation.set_agents(&[wild]), "the velocity of agent 0");
    assert_near(position(&after(&mut *simulation, 10)[0]), [52.0, 50.0, 0.0], 1e-3);

    let mut edited = simulation.scene().clone();
    edited.dt = 0.5;
    assert_eq!(simulation.update(&edited).unwrap(), Update::Live);
    assert_eq!(simulation.set("gravity=1").unwrap(), Update::Live);
    assert_eq!((simulation.scene().dt, simulation.scene().gravity), (0.5, 1.0));
}

fn a_path_takes_more_points_and_a_group_a_new_goal(start: Starter) {
    let mut simulation = start(
        "dt = 0.1
        path.way.points = [[10, 10], [20, 10]]
        [[group]]
        name = 'walker'
        agents = [{ position = [10, 10] }]
        steer = [{ type = 'follow_path', path = 'way' }]
        [[group]]
        name = 'comer'
        count = 3
        goal = [50, 50]
        steer = [{ type = 'arrive', target = 'goal' }]",
    );
    simulation.step(10).unwrap();
    set(&mut *simulation, "path.way.points=[[10, 10], [20, 10], [20, 30]]");
    set(&mut *simulation, "group.comer.goal=[60, 40]");
    let agents = after(&mut *simulation, 900);
    assert_near(position(&agents[0]), [20.0, 30.0, 0.0], 1.0);
    agents[1..].iter().for_each(|agent| assert_near(position(agent), [60.0, 40.0, 0.0], 1.0));
}

fn agents_that_an_obstacle_covers_are_pushed_out(start: Starter) {
    let mut simulation = start(
        "world = { size = [60, 40], edges = 'bounce' }
        obstacle = [{ type = 'circle', center = [1, 1], radius = 0.5 }]
        [[group]]
        name = 'a'
        count = 3000
        radius = 0.3",
    );
    let before = after(&mut *simulation, 0);
    set(
        &mut *simulation,
        "obstacle=[{ type = 'circle', center = [10, 10], radius = 6 }, \
         { type = 'circle', center = [16, 10], radius = 6 }, \
         { type = 'box', min = [-5, 25], max = [20, 45] }, \
         { type = 'polygon', points = [[30, 5], [50, 5], [50, 30], [30, 30]] }]",
    );
    let clearance = |at: Vec3| {
        let from_box = |low: Vec3, high: Vec3| at.distance(at.clamp(low, high));
        (at.distance(vec3(10.0, 10.0, 0.0)) - 6.0)
            .min(at.distance(vec3(16.0, 10.0, 0.0)) - 6.0)
            .min(from_box(vec3(-5.0, 25.0, 0.0), vec3(20.0, 45.0, 0.0)))
            .min(from_box(vec3(30.0, 5.0, 0.0), vec3(50.0, 30.0, 0.0)))
    };
    assert!(before.iter().filter(|agent| clearance(position(agent)) <= 0.0).count() > 1000);
    for (was, agent) in before.iter().zip(after(&mut *simulation, 0)) {
        let (old, new) = (position(was), position(&agent));
        assert!(clearance(new) > 0.299, "{old} went to {new}");
        assert_eq!(new, new.clamp(Vec3::ZERO, vec3(60.0, 40.0, 0.0)));
        match clearance(old) > 0.3 {
            true => assert_eq!(old, new),
            false => assert!(clearance(new) < 0.35 && old.distance(new) < 25.0, "{old} to {new}"),
        }
    }
    set(&mut *simulation, "group.a.radius=0.8");
    assert!(after(&mut *simulation, 5).iter().all(|agent| clearance(position(agent)) > 0.799));
}

const YARD: &str = "dt = 0.05
    max_agents = 6
    world = { size = [40, 40], edges = 'bounce' }
    routes.memory = 1
    marker.flag = [35, 5]
    obstacle = [{ type = 'box', min = [19, 0], max = [21, 30] }]
    [[group]]
    name = 'own'
    max_speed = 5
    agents = [{ position = [5, 5] }, { position = [5, 8] }]
    steer = [{ type = 'navigate', target = 'goal' }]
    [[group]]
    name = 'fixed'
    max_speed = 5
    agents = [{ position = [5, 11] }]
    steer = [{ type = 'navigate', target = [35, 11] }]
    [[group]]
    name = 'flagged'
    max_speed = 5
    agents = [{ position = [5, 14] }]
    steer = [{ type = 'navigate', target = { marker = 'flag' } }]";

fn routes_follow_new_goals_and_moved_walls(start: Starter) {
    let mut simulation = start(YARD);
    simulation.set_goals(&[(0, [1.0, 1.0, 0.0]), (0, [35.0, 20.0, 0.0])]).unwrap();
    let mut newcomer = Start::new([3.0, 3.0]);
    newcomer.goal = Some([30.0, 35.0].into());
    assert_eq!(simulation.spawn("own", &[newcomer]).unwrap(), 4..5);
    simulation.step(40).unwrap();
    // The way round the top closes, and one opens at the bottom.
    set(&mut *simulation, "obstacle.0={ type = 'box', min = [19, 6], max = [21, 40] }");
    let places = [[35.0, 20.0], [5.0, 8.0], [35.0, 11.0], [35.0, 5.0], [30.0, 35.0]];
    for (agent, [x, y]) in after(&mut *simulation, 500).iter().zip(places) {
        assert_near(position(agent), [x, y, 0.0], 0.6);
    }

    // A field that nobody needs any more is freed for reuse.
    simulation.set_goals(&[(0, [2.0, 2.0, 0.0])]).unwrap();
    let bytes = simulation.gpu_bytes();
    for turn in 0..300 {
        let goal = [2.0 + (turn % 15) as f32, 2.0 + (turn / 15) as f32, 0.0];
        simulation.set_goals(&[(0, goal)]).unwrap();
    }
    assert_eq!(simulation.gpu_bytes(), bytes);
    assert_near(position(&after(&mut *simulation, 500)[0]), [16.0, 21.0, 0.0], 0.6);
    assert_eq!(simulation.counters().unwrap().unreachable, 0);
    assert_refused(simulation.spawn("own", &[Start::new([20.0, 20.0])]), "inside an obstacle");

    let bound_for = |turn: usize| {
        let mut start = Start::new([3.0, 3.0]);
        start.goal = Some([1.0 + (turn % 17) as f32, 1.0 + (turn / 17) as f32].into());
        start
    };
    let crowd = Vec::from_iter((0..600).map(bound_for));
    assert_refused(simulation.spawn("own", &crowd), "their budget is 1.0 MiB");
    assert_eq!(after(&mut *simulation, 1).len(), 5);
}

fn congested_routes_follow_new_goals_and_moved_walls(start: Starter) {
    let toml = YARD.replace("routes.memory = 1", "routes.congestion = true");
    let mut simulation = start(&toml);
    simulation.step(60).unwrap();
    simulation.set_goals(&[(0, [35.0, 20.0, 0.0])]).unwrap();
    simulation.step(60).unwrap();
    simulation.set_goals(&[(0, [35.0, 25.0, 0.0]), (1, [30.0, 35.0, 0.0])]).unwrap();
    simulation.step(5).unwrap();
    set(&mut *simulation, "obstacle.0={ type = 'box', min = [19, 6], max = [21, 40] }");
    simulation.step(5).unwrap();
    let mut resumed = start(&simulation.scene().to_toml());
    resumed.resume(&simulation.snapshot().unwrap()).unwrap();
    let agents = after(&mut *simulation, 500);
    assert_eq!(agents, after(&mut *resumed, 500));
    for (agent, [x, y]) in
        agents.iter().zip([[35.0, 25.0], [30.0, 35.0], [35.0, 11.0], [35.0, 5.0]])
    {
        assert_near(position(agent), [x, y, 0.0], 0.6);
    }
}

fn spawned_agents_take_the_room_that_is_left(start: Starter) {
    let mut simulation = start(
        "max_agents = 40
        [[group]]
        name = 'prey'
        count = 0
        [[group]]
        name = 'hunter'
        agents = [{ position = [50, 50] }]
        steer = [{ type = 'seek', target = { group = 'prey' } }]",
    );
    let starts = Vec::from_iter((0..42).map(|n| Start::new([50.0, 99.0 - n as f32])));
    assert_eq!(simulation.spawn("prey", &starts).unwrap(), 1..43);
    assert_eq!(ids(&simulation.agents().unwrap()), Vec::from_iter(0..40));
    assert_eq!(simulation.counters().unwrap().blocked_spawns, 3);
    assert!(after(&mut *simulation, 5)[0].velocity[1] > 0.0);

    simulation.remove(&[7, 3, 7, 41]).unwrap();
    assert_eq!(simulation.spawn("prey", &[Start::new([50.0, 48.0])]).unwrap(), 43..44);
    let agents = after(&mut *simulation, 30);
    let left = (0..40).filter(|id| ![3, 7].contains(id)).chain([43]);
    assert_eq!(ids(&agents), Vec::from_iter(left));
    assert!(agents[0].velocity[1] < 0.0);
    let events = simulation.take_events().unwrap();
    let late = events.iter().filter(|event| event.step == 5).map(|event| (event.kind, event.id));
    let expected = [(EventKind::Remove, 3), (EventKind::Remove, 7), (EventKind::Spawn, 43)];
    assert_eq!(Vec::from_iter(late), expected);
}

const FOUNTAIN: &str = "dt = 0.1
    [[group]]
    name = 'a'
    [[source]]
    group = 'a'
    rate = 20
    spawn = { type = 'disc', center = [50, 50], radius = 9 }";

fn a_source_changes_its_pace_and_repeats_no_id(start: Starter) {
    let mut simulation = start(FOUNTAIN);
    simulation.step(10).unwrap();
    let own = simulation.spawn("a", &[Start::new([1.0, 1.0])]).unwrap();
    // Less than one agent is due between two changes.
    for turn in 0..20 {
        set(&mut *simulation, ["source.0.rate=2", "source.0.rate=3"][turn % 2]);
        simulation.step(1).unwrap();
    }
    set(&mut *simulation, "source.0.rate=50");
    assert_eq!(ids(&after(&mut *simulation, 10)), Vec::from_iter((0..20 + 5 + 50).chain(own)));
}

fn members_join_and_leave_a_formation(start: Starter) {
    let mut simulation = start(
        "dt = 0.05
        max_agents = 8
        [[group]]
        name = 'a'
        agents = [{ position = [50, 49] }, { position = [50, 51] }]
        [[formation]]
        name = 'rank'
        members = 'a'
        pattern = { type = 'line', spacing = 2 }",
    );
    let assert_in_rank = |agents: Vec<Agent>, count: usize| {
        let mut places = Vec::from_iter(agents.iter().map(position));
        places.sort_by(|a, b| a.y.total_cmp(&b.y));
        assert_eq!(places.len(), count);
        places.windows(2).for_each(|pair| assert_near(pair[1] - pair[0], [0.0, 2.0, 0.0], 0.3));
    };
    let joined = simulation.spawn("a", &[[45.0, 45.0], [45.0, 55.0]].map(Start::new)).unwrap();
    assert_in_rank(after(&mut *simulation, 400), 4);
    simulation.remove(&[0]).unwrap();
    assert_in_rank(after(&mut *simulation, 400), 3);
    assert_refused(simulation.remove(&[joined.start - 1]), "no agent 2");
}

fn an_agent_that_the_host_moves_meets_its_new_neighbours_in_the_next_step(start: Starter) {
    let mut simulation = start(
        "dt = 0.1
        [[group]]
        name = 'a'
        agents = [{ position = [10, 10] }, { position = [80, 80] }]
        steer = [{ type = 'cohesion', radius = 2, strength = 1 }]",
    );
    simulation.step(3).unwrap();
    simulation.set_agents(&[Agent::new(1, [11.0, 10.0, 0.0], [0.0; 3])]).unwrap();
    let agents = after(&mut *simulation, 1);
    assert_near(agents[0].velocity.into(), [0.1, 0.0, 0.0], 1e-6);
    assert_near(agents[1].velocity.into(), [-0.1, 0.0, 0.0], 1e-6);
}

fn others_pursue_an_agent_that_the_host_moves(start: Starter) {
    let mut simulation = start(
        "dt = 0.05
        world.size = [100, 100, 100]
        [[group]]
        name = 'player'
        agents = [{ position = [50, 50, 50] }]
        [[group]]
        name = 'fans'
        count = 20
        max_speed = 20
        steer = [{ type = 'arrive', target = { agent = 0 } }, { type = 'separation', radius = 1 }]",
    );
    for step in 0..400 {
        let player = Agent::new(0, [20.0, 20.0 + 0.05 * step as f32, 80.0], [0.0, 1.0, 0.0]);
        simulation.set_agents(&[player]).unwrap();
        simulation.step(1).unwrap();
    }
    let agents = simulation.agents().unwrap();
    assert_near(position(&agents[0]), [20.0, 40.0, 80.0], 1e-3);
    agents.iter().for_each(|agent| assert_near(position(agent), [20.0, 40.0, 80.0], 5.0));
}

#[test]
fn the_picture_follows_live_changes() {
    let toml = format!(
        "view = {{ density = true, route_field = true }}\npath.way.points = [[1, 1], [9, 9]]\n{YARD}"
    );
    let settings = [
        "obstacle=[{ type = 'circle', center = [20, 20], radius = 6 }, \
         { type = 'polygon', points = [[25, 30], [35, 30], [30, 38]] }]",
        "path.way.points=[[1, 30], [9, 39], [15, 30]]",
        "group.fixed.color='#ff0000'",
        "group.fixed.steer.0.target=[30, 3]",
        "marker.flag=[3, 25]",
        "world.size=[45, 42]",
        "routes.cell_size=0.4",
    ];
    let picture = |simulation: &mut Simulation, offscreen: &mut Offscreen| {
        offscreen.camera = throng::render::Camera::new(simulation.scene(), [200, 200]);
        simulation.step(12).unwrap();
        offscreen.picture(simulation).unwrap()
    };
    let mut simulation = start(&toml);
    let mut offscreen = Offscreen::new(&simulation, [200, 200]).unwrap();
    let before = offscreen.picture(&simulation).unwrap();
    settings.iter().for_each(|setting| set(&mut simulation, setting));
    assert!(offscreen.picture(&simulation).unwrap() != before);

    let mut fresh = Simulation::new(gpu(), simulation.scene()).unwrap();
    let mut other = Offscreen::new(&fresh, [200, 200]).unwrap();
    assert!(picture(&mut simulation, &mut offscreen) == picture(&mut fresh, &mut other));
}

#[test]
fn a_scaled_scene_stays_scaled() {
    let scene = Scene::bundled("flock").unwrap().scaled(300).unwrap();
    let mut simulation = Simulation::new(gpu(), &scene).unwrap();
    set(&mut simulation, "group.0.steer.cohesion.radius=7");
    assert_eq!(simulation.scene().world.size, scene.world.size);
}

fn a_snapshot_keeps_what_the_host_has_done(start: Starter) {
    let source = "[[source]]
        group = 'fixed'
        rate = 2
        spawn = { type = 'disc', center = [5, 30], radius = 3 }";
    let toml = format!("{}\n{source}", YARD.replace("max_agents = 6", "max_agents = 60"));
    let mut simulation = start(&toml);
    simulation.set_goals(&[(0, [35.0, 25.0, 0.0]), (1, [30.0, 3.0, 0.0])]).unwrap();
    simulation.set_goals(&[(1, [25.0, 9.0, 0.0])]).unwrap();
    simulation.set_marker("flag", [30.0, 30.0, 0.0]).unwrap();
    let first = simulation.spawn("own", &[Start::new([3.0, 3.0])]).unwrap();
    simulation.step(25).unwrap();
    set(&mut *simulation, "source.0.rate=5");
    simulation.step(14).unwrap();
    simulation.remove(&[first.start]).unwrap();

    let bytes = |simulation: &dyn Simulate| {
        let mut bytes = Vec::new();
        simulation.snapshot().unwrap().write(&mut bytes).unwrap();
        bytes
    };
    let mut resumed = start(&simulation.scene().to_toml());
    resumed.resume(&throng::Snapshot::read(&bytes(&*simulation)[..]).unwrap()).unwrap();
    for each in [&mut *simulation, &mut *resumed] {
        assert_eq!(each.spawn("own", &[Start::new([3.0, 3.0])]).unwrap().start, first.end);
        each.step(60).unwrap();
    }
    assert_eq!(simulation.agents().unwrap(), resumed.agents().unwrap());
    assert!(bytes(&*simulation) == bytes(&*resumed));
}

#[test]
fn a_request_sees_the_changes_before_it() {
    let mut simulation = start(CHASER);
    let mut encoder = gpu().device().create_command_encoder(&Default::default());
    let [first, second] = [1.0, 2.0].map(|x| Agent::new(0, [x, 9.0, 0.0], [0.0, 1.0, 0.0]));
    simulation.set_agents(&[first]).unwrap();
    let all = simulation.request_agents(&mut encoder).unwrap();
    simulation.set_agents(&[second]).unwrap();
    let one = simulation.request_agents_by_id(&mut encoder, &[0]).unwrap();
    gpu().queue().submit([encoder.finish()]);
    gpu().wait().unwrap();
    let read = [all, one].map(|pending| pending.get().unwrap().unwrap());
    assert_eq!(read, [[first], [second]]);
}
