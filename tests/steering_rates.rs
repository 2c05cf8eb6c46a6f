//! `steer_every` and `distant`: steering at a lower rate, with all else in every step.

use crate::support::*;
use throng::{Agent, EventKind, Scene, Simulation, Snapshot, Update};

/// The steps, from 1, in which an agent's acceleration differs from that of the step before.
fn changes_of_mind(run: &mut Run, steps: usize) -> Vec<Vec<usize>> {
    let states = Vec::from_iter((0..=steps).map(|step| run.step(u64::from(step > 0))));
    let of_agent = |id: usize| {
        let gain = |step: usize| velocity(&states[step][id]) - velocity(&states[step - 1][id]);
        let changes = |&step: &usize| step == 1 || gain(step).distance(gain(step - 1)) > 1e-4;
        (1..=steps).filter(changes).collect()
    };
    (0..states[0].len()).map(of_agent).collect()
}

fn with_rate(name: &str, agents: u32, steps: u32) -> Scene {
    let mut scene = Scene::bundled(name).unwrap();
    scene.group.iter_mut().for_each(|group| group.steer_every = steps);
    if scene.check().unwrap() > agents { scene.scaled(agents).unwrap() } else { scene }
}

const SPEEDING_UP: &str = "dt = 0.1
    marker.camera = [10, 10]
    [[group]]
    name = 'a'
    max_speed = 20
    max_acceleration = 20
    agents = [{ position = [10, 12] }, { position = [10, 80] }]
    steer = [{ type = 'velocity_match', velocity = [4, 0], time_to_target = 2 }]
    ";

#[test]
fn a_wish_is_worked_out_in_the_first_step_and_held_until_the_next_turn() {
    for mut run in both(&format!("{SPEEDING_UP}steer_every = 4")) {
        // (4 - 0) / 2 for four steps, then (4 - 0.8) / 2.
        let expected = [0.2, 0.4, 0.6, 0.8, 0.96, 1.12, 1.28, 1.44];
        for (agent, speed) in run.track(0, 8).iter().zip(expected) {
            assert_near(velocity(agent), [speed, 0.0, 0.0], 1e-5);
        }
    }
}

#[test]
fn agents_far_from_the_marker_steer_at_their_own_rate() {
    let distant = "distant = { marker = 'camera', distance = 30, steer_every = 6 }";
    for (near, expected) in [(1, Vec::from_iter(1..=13)), (4, vec![1, 5, 9, 13])] {
        for mut run in both(&format!("{SPEEDING_UP}steer_every = {near}\n{distant}")) {
            assert_eq!(changes_of_mind(&mut run, 13), [expected.clone(), vec![1, 7, 13]]);
        }
    }
}

#[test]
fn the_marker_and_the_rates_change_while_the_scene_runs() {
    let distant = "distant = { marker = 'camera', distance = 30, steer_every = 6 }";
    let scene = scene(&format!("{SPEEDING_UP}steer_every = 2\n{distant}"));
    let mut simulation = Simulation::new(gpu(), &scene).unwrap();
    simulation.step(6).unwrap();
    simulation.set_marker("camera", [10.0, 80.0, 0.0]).unwrap();
    assert_eq!(simulation.set("group.a.steer_every=3").unwrap(), Update::Live);
    let mut run = Run(Box::new(simulation));
    assert_eq!(changes_of_mind(&mut run, 8), [vec![1, 7], vec![1, 4, 7]]);
}

#[test]
fn walls_stop_an_agent_between_its_turns() {
    let toml = "dt = 0.1
        [[obstacle]]
        type = 'box'
        min = [20, 0]
        max = [20.5, 100]
        [[group]]
        name = 'a'
        radius = 0.5
        max_speed = 5
        steer_every = 64
        agents = [{ position = [15, 50], velocity = [5, 0] }]
        steer = [{ type = 'seek', target = [90, 50] }]";
    for mut run in both(toml) {
        let furthest = run.track(0, 40).iter().map(|it| it.position[0]).fold(0.0, f32::max);
        assert!((19.4..19.501).contains(&furthest), "{furthest}");
    }
}

#[test]
fn an_arrival_is_noticed_in_its_own_step() {
    let toml = |steps: u32| {
        format!(
            "dt = 0.1
            [[group]]
            name = 'a'
            max_speed = 2
            steer_every = {steps}
            motor = {{ type = 'kinematic' }}
            agents = [{{ position = [10, 50], goal = [13.05, 50] }}]
            steer = [{{ type = 'seek', target = 'goal' }}]"
        )
    };
    let arrivals = |mut run: Run| {
        let events = run.events(30).into_iter().filter(|it| it.kind == EventKind::Arrive);
        events.map(|event| event.step).min().unwrap()
    };
    let in_every_step = arrivals(Run::cpu(&scene(&toml(1))));
    assert!((2..17).contains(&in_every_step), "{in_every_step}");
    assert_eq!(Vec::from_iter(both(&toml(32)).map(arrivals)), [in_every_step; 2]);
}

#[test]
fn an_agent_still_comes_to_rest_on_its_target() {
    for motor in ["point", "kinematic"] {
        let toml = format!(
            "[[group]]
            name = 'a'
            steer_every = 8
            motor = {{ type = '{motor}' }}
            agents = [{{ position = [10, 50] }}]
            steer = [{{ type = 'arrive', target = [20, 52] }}]"
        );
        for mut run in both(&toml) {
            let agent = run.step(1200)[0];
            assert_near(position(&agent), [20.0, 52.0, 0.0], 0.2);
            assert_near(velocity(&agent), [0.0; 3], 0.01);
        }
    }
}

#[test]
fn a_state_lasts_as_long_at_any_rate() {
    let toml = "dt = 0.1
        [[group]]
        name = 'a'
        steer_every = 5
        motor = { type = 'kinematic' }
        agents = [{ position = [50, 50] }]
        steer = [{ type = 'states', of = [
            { name = 'wait', steer = [], transitions = [{ type = 'after', seconds = 1.9, to = 'go' }] },
            { name = 'go', steer = [{ type = 'seek', target = [90, 50] }] },
        ] }]";
    for mut run in both(toml) {
        let waited = run.track(0, 40).iter().take_while(|it| it.position[0] == 50.0).count();
        assert_eq!(waited, 20);
    }
}

#[test]
fn a_round_robin_reaches_each_of_its_behaviours() {
    let toml = "dt = 0.1
        [[group]]
        name = 'a'
        max_speed = 1
        steer_every = 2
        motor = { type = 'kinematic' }
        agents = [{ position = [50, 50] }]
        steer = [{ type = 'round_robin', of = [
            { type = 'seek', target = [1e6, 50] },
            { type = 'seek', target = [50, 1e6] },
        ] }]";
    for mut run in both(toml) {
        let moved = position(&run.step(40)[0]) - vec3(50.0, 50.0, 0.0);
        assert!(moved.x > 1.5 && moved.y > 1.5, "{moved}");
    }
}

#[test]
fn avoidance_keeps_bodies_apart_between_their_turns() {
    let toml = "[[group]]
        name = 'a'
        count = 24
        radius = 0.4
        steer_every = 16
        avoidance = { type = 'orca' }
        spawn = { type = 'ring', center = [50, 50], radius = 8, even = true }
        goal = 'opposite'
        steer = [{ type = 'arrive', target = 'goal' }]";
    for mut run in both(toml) {
        let start = run.step(0);
        let mut closest = f32::MAX;
        for _ in 0..300 {
            let agents = run.step(6);
            for (index, a) in agents.iter().enumerate() {
                let gaps = agents[..index].iter().map(|b| position(a).distance(position(b)));
                closest = gaps.fold(closest, f32::min);
            }
        }
        assert!(closest > 0.78, "{closest}");
        for (from, to) in start.iter().zip(run.step(0)) {
            assert_near(position(from) + position(&to), [100.0, 100.0, 0.0], 1.0);
        }
    }
}

#[test]
fn a_flock_still_lines_up() {
    let disagreement = |agents: &[Agent]| {
        let pairs = agents.iter().flat_map(|a| agents.iter().map(move |b| (a, b)));
        let near = pairs.filter(|(a, b)| a.id < b.id && position(a).distance(position(b)) < 2.0);
        let angles = Vec::from_iter(near.map(|(a, b)| velocity(a).angle_between(velocity(b))));
        angles.iter().sum::<f32>() / angles.len() as f32
    };
    for mut run in on_both(with_rate("distant", 800, 4)) {
        let (before, after) = (disagreement(&run.step(0)), disagreement(&run.step(400)));
        assert!(before > 1.4 && after < 0.5, "{before} {after}");
    }
}

#[test]
fn a_run_resumes_between_two_turns_with_the_same_bytes() {
    for scene in [with_rate("distant", 600, 4), with_rate("doorway", 600, 3)] {
        for (mut whole, mut resumed) in on_both(scene.clone()).zip(on_both(scene.clone())) {
            whole.step(10);
            resumed.resume(&Snapshot::read(&whole.saved()[..]).unwrap());
            assert_eq!(whole.step(15), resumed.step(15));
            assert!(whole.saved() == resumed.saved());
        }
    }
}

#[test]
fn scenes_of_every_kind_agree_with_the_reference_at_a_lower_rate() {
    for name in ["flock", "motors", "states", "formations", "traffic", "artillery"] {
        println!("{name}");
        assert_verified(&with_rate(name, 600, 3), 14);
    }
}

#[test]
fn a_rate_that_cannot_work_is_refused() {
    refused(&format!("{SPEEDING_UP}steer_every = 0"), &["steer_every", "positive"]);
    refused(&format!("{SPEEDING_UP}steer_every = 65"), &["steer_every", "at most 64"]);
    let distant = "distant = { marker = 'camra', distance = 30, steer_every = 6 }";
    refused(&format!("{SPEEDING_UP}{distant}"), &["distant", "camra", "camera"]);
    let mut jumping = Scene::bundled("jumping").unwrap();
    jumping.group[0].steer_every = 2;
    let message = jumping.check().unwrap_err().to_string();
    assert!(message.contains("steer_every") && message.contains("`jump`"), "{message}");
}

#[test]
fn a_benchmark_counts_the_steps_between_turns() {
    let sort_bytes = |steps: u32| {
        let bench =
            format!("bench flock --agents 2000 --json --set group.birds.steer_every={steps}");
        let rows: serde_json::Value =
            serde_json::from_str(&Folder::new().throng(&bench).succeeds()).unwrap();
        rows[0]["stages"]["bin"]["bytes"].as_f64().unwrap()
    };
    // Every step also touches the same few bytes of status, which these differences leave out.
    let [at_2, at_4, at_8] = [2, 4, 8].map(sort_bytes);
    assert!(((at_2 - at_4) / (at_4 - at_8) - 2.0).abs() < 1e-3, "{at_2} {at_4} {at_8}");
}
