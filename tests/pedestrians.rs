//! Pedestrians against worked values and measured people. `scripts/check-pedestrians` has the long forms.

use crate::situations::watch::{overlap, watch};
use crate::support::*;
use std::collections::BTreeMap;
use throng::{Agent, EventKind, Scene};

const PEOPLE: &str = "radius = 0.2\nmax_speed = 1.34\navoidance = { type = 'pedestrian' }";

/// A corridor whose ends are joined, with a group for each of the `ways` along x.
fn corridor([length, width]: [f32; 2], density: f32, ways: &[f32]) -> Scene {
    let count = (density * length * width) as usize / ways.len();
    let group = |way: &f32| {
        format!(
            "[[group]]\nname = 'to {way}'\ncount = {count}\n{PEOPLE}
            spawn = {{ type = 'grid', min = [0, 0], max = [{length}, {width}], jitter = 0.04, checkered = true }}
            steer = [{{ type = 'velocity_match', velocity = [{}, 0] }}]\n",
            1.34 * way
        )
    };
    scene(&format!(
        "dt = 0.05\nworld = {{ origin = [0, -3], size = [{length}, {0}], edges = 'wrap' }}
        [[obstacle]]\ntype = 'box'\nmin = [-1, -2]\nmax = [{1}, 0]
        [[obstacle]]\ntype = 'box'\nmin = [-1, {width}]\nmax = [{1}, {2}]\n{3}",
        width + 6.0,
        length + 1.0,
        width + 2.0,
        String::from_iter(ways.iter().map(group))
    ))
}

/// A square room that ends at x = 0 in a passage 1 m long.
fn room(side: f32, width: f32, count: u32) -> Scene {
    let [half, post] = [side / 2.0, width / 2.0];
    scene(&format!(
        "dt = 0.05\nworld = {{ origin = [-{side}, -{half}], size = [{}, {side}] }}
        [[obstacle]]\ntype = 'box'\nmin = [0, {post}]\nmax = [1, 20]
        [[obstacle]]\ntype = 'box'\nmin = [0, -20]\nmax = [1, -{post}]
        [[sink]]\ntype = 'box'\nmin = [4, -9]\nmax = [7, 9]
        [[group]]\nname = 'people'\ncount = {count}\n{PEOPLE}
        spawn = {{ type = 'grid', min = [-{side}, -{half}], max = [-0.1, {half}], jitter = 0.1 }}
        steer = [{{ type = 'navigate', exits = [[6, 0]] }}]",
        side + 7.0
    ))
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let values = Vec::from_iter(values);
    values.iter().sum::<f32>() / values.len() as f32
}

/// Along each agent's own way, of which the first group's is +x.
fn headway(agents: &[Agent]) -> f32 {
    mean(agents.iter().map(|agent| agent.velocity[0] * (1.0 - 2.0 * agent.group as f32)))
}

/// People a second without the first and last tenth, and the longest pause. All must leave in time.
#[track_caller]
fn flow_and_pause(run: &mut Run, scene: &Scene, seconds: f32) -> (f32, f32) {
    let left = of_kind(&run.events((seconds / scene.dt) as u64), EventKind::Remove);
    assert_eq!(run.step(0).len(), 0, "some are left");
    let times = Vec::from_iter(left.iter().map(|event| event.step as f32 * scene.dt));
    let steady = &times[times.len() / 10..times.len() - times.len() / 10];
    let flow = (steady.len() - 1) as f32 / (steady[steady.len() - 1] - steady[0]);
    (flow, times.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f32::max))
}

/// One 6 radii ahead weighs 0.5 in a strip of 22.53 square radii. That leaves 3.315 m of free way, or
/// 3.014 m/s at 1.1 s, which levels off to 1.34 · (1 − e^(−3.014 / 1.34)).
#[test]
fn one_person_ahead_slows_a_walker_to_the_worked_speed() {
    let toml = format!(
        "dt = 0.05\n[[group]]\nname = 'people'\n{PEOPLE}\nmotor = {{ type = 'kinematic' }}
        agents = [{{ position = [10, 5] }}, {{ position = [11.2, 5] }}, {{ position = [60, 5] }}]
        steer = [{{ type = 'seek', target = [99, 5] }}]"
    );
    for mut run in both(&toml) {
        for (agent, speed) in run.step(2).iter().zip([1.1987, 1.34, 1.34]) {
            assert_near(velocity(agent), [speed, 0.0, 0.0], 2e-4);
        }
    }
}

#[test]
fn one_way_speeds_lie_between_the_measured_ones() {
    for (density, low, high) in [
        (0.5, 1.30, 1.34),
        (1.0, 1.06, 1.23),
        (2.0, 0.61, 0.64),
        (3.0, 0.30, 0.33),
        (4.0, 0.16, 0.16),
    ] {
        let scene = corridor([12.0, 1.8], density, &[1.0]);
        for mut run in on_both(scene.clone()).chain([Run::cpu(&scene.clone().dt(0.01))]) {
            let agents = run.step((10.0 / run.0.scene().dt) as u64);
            let speed = headway(&agents);
            assert!((low - 0.1..high + 0.1).contains(&speed), "{speed} at {density}");
            let weaving = mean(agents.iter().map(|agent| agent.velocity[1].abs()));
            assert!(weaving < 0.05, "{weaving} at {density}");
        }
    }
}

#[test]
fn doors_pass_as_many_as_measured() {
    for width in [0.8, 1.2, 2.4] {
        let scene = room(8.0, width, 100);
        for mut run in on_both(scene.clone()) {
            let (flow, pause) = flow_and_pause(&mut run, &scene, 15.0 + 70.0 / width);
            assert!(
                (1.4..2.2).contains(&(flow / width)) && pause < 3.0,
                "{flow} {pause} at {width}"
            );
        }
    }
}

#[test]
fn a_gap_for_one_never_clogs() {
    let scene = room(6.0, 0.5, 75);
    let others = (1..5).map(|seed| Run::cpu(&scene.clone().seed(seed)));
    for mut run in on_both(scene.clone()).chain(others) {
        let (flow, pause) = flow_and_pause(&mut run, &scene, 95.0);
        assert!((0.85..1.45).contains(&flow) && pause < 6.0, "{flow} {pause}");
        let squeezed = run.counters().worst_overlap;
        assert!(squeezed > 0.01 && squeezed < 0.101, "{squeezed}");
    }
}

#[test]
fn two_who_meet_a_gap_as_mirror_images_both_pass() {
    for squeeze in [0.0, 0.25] {
        let mut scene = room(6.0, 0.5, 2);
        scene.set("group.people.spawn={ type = 'grid', min = [-1, -2], max = [0, 2] }").unwrap();
        scene.set(&format!("group.people.avoidance.squeeze={squeeze}")).unwrap();
        let mut run = Run::cpu(&scene);
        assert_eq!(run.step(200).len(), 0);
        assert!(run.counters().worst_overlap < 0.4 * squeeze + 1e-3);
    }
}

#[test]
fn two_ways_form_lanes_and_keep_moving() {
    for (density, speeds, least_order) in [(1.0, 0.85..1.2, 0.6), (2.0, 0.3..0.8, 0.4)] {
        for mut run in on_both(corridor([15.0, 4.0], density, &[1.0, -1.0])) {
            let agents = run.step(1200);
            let speed = mean((0..10).map(|_| headway(&run.step(10))));
            let in_row = |own: &Agent| {
                let row = agents.iter().filter(|it| (it.position[1] - own.position[1]).abs() < 0.3);
                mean(row.map(|it| 1.0 - 2.0 * it.group as f32)).powi(2)
            };
            let order = mean(agents.iter().map(in_row));
            assert!(speeds.contains(&speed) && order > least_order, "{speed} {order} at {density}");
        }
    }
}

/// One file passes about one a second, and would take several times the 50 s that are allowed.
#[test]
fn a_crowd_rounds_a_corner_on_a_broad_front() {
    let toml = format!(
        "dt = 0.05\nworld.size = [30, 22]
        [[obstacle]]\ntype = 'box'\nmin = [-9, 12]\nmax = [18, 30]
        [[sink]]\ntype = 'box'\nmin = [18, 16]\nmax = [30, 22]
        [[group]]\nname = 'people'\ncount = 200\n{PEOPLE}
        spawn = {{ type = 'grid', min = [0, 0], max = [10, 12], jitter = 0.1 }}
        steer = [{{ type = 'navigate', target = [20, 21] }}]"
    );
    assert_eq!(Run::cpu(&scene(&toml)).step(1000).len(), 0);
}

#[test]
fn a_crowd_behind_a_wall_slows_nobody() {
    let mut scene = corridor([12.0, 1.8], 3.0, &[1.0]);
    scene.set("obstacle.1.max=[13, 1.9]").unwrap();
    let alone = format!(
        "[[group]]\nname = 'alone'\nagents = [{{ position = [1, 2.15] }}]\n{PEOPLE}
        steer = [{{ type = 'velocity_match', velocity = [1.34, 0] }}]"
    );
    scene.group.extend(crate::support::scene(&alone).group);
    for mut run in on_both(scene) {
        assert_near(velocity(run.step(100).last().unwrap()), [1.34, 0.0, 0.0], 0.01);
    }
}

#[test]
fn stairs_slow_a_crowd_by_their_share() {
    let level = corridor([12.0, 1.8], 2.0, &[1.0]);
    let mut stairs = level.clone();
    stairs.set("zone=[{ type = 'box', min = [-1, -1], max = [13, 3], speed = 0.5 }]").unwrap();
    stairs.set("group.0.steer=[{ type = 'velocity_match', velocity = [0.67, 0] }]").unwrap();
    let [level, stairs] = [level, stairs].map(|scene| headway(&Run::cpu(&scene).step(400)));
    assert!((stairs / level - 0.5).abs() < 0.03, "{stairs} and {level}");
}

#[test]
fn a_human_motor_keeps_the_pace_of_a_crowd() {
    let mut scene = corridor([12.0, 1.8], 1.0, &[1.0]);
    scene.set("group.0.motor={ type = 'human' }").unwrap();
    assert!(headway(&Run::cpu(&scene).step(300)) > 1.0);
    assert_verified(&scene, 60);
}

fn with_pedestrians(case: &str) -> Scene {
    let mut scene = crowd_case(case);
    for index in 0..scene.group.len() {
        if scene.group[index].avoidance.is_some() {
            scene.set(&format!("group.{index}.avoidance={{ type = 'pedestrian' }}")).unwrap();
        }
    }
    scene
}

#[test]
fn the_cases_of_crowds_end_with_pedestrians() {
    for (case, count, seconds) in [
        ("door-both-ways", 60, 100.0),
        ("single-file", 2, 40.0),
        ("parked-in-door", 1, 20.0),
        ("standing-row", 1, 25.0),
        ("big-small", 1, 45.0),
        ("drain", 300, 260.0),
    ] {
        let scene = with_pedestrians(case);
        let outcome = watch(&mut *Run::cpu(&scene).0, &scene, count, seconds);
        assert!(outcome.finished.is_some(), "{case}: {outcome:?}");
    }
}

#[test]
fn those_who_settle_stand_still_and_clear_of_each_other() {
    let scene = with_pedestrians("rally").dt(0.05);
    for mut run in on_both(scene.clone()) {
        assert!(watch(&mut *run.0, &scene, 100, 40.0).finished.is_some());
        let agents = run.step(200);
        assert!(agents.iter().all(|agent| velocity(agent).length() < 0.02));
        assert!(overlap(&scene, &agents) < 0.01);
    }
}

#[test]
fn a_few_with_one_goal_come_to_rest_at_any_step() {
    for (dt, motor) in [(0.05, "human"), (0.1, "point"), (0.1, "kinematic"), (0.25, "point")] {
        for seed in 0..24 {
            let toml = format!(
                "dt = {dt}\nseed = {seed}\nworld.size = [20, 20]
                [[group]]\nname = 'people'\ncount = {}\n{PEOPLE}\nmotor = {{ type = '{motor}' }}
                steer = [{{ type = 'arrive', target = [10, 10] }}]",
                2 + seed % 3
            );
            let agents = Run::cpu(&scene(&toml)).step((40.0 / dt) as u64);
            assert!(agents.iter().all(|agent| velocity(agent).length() < 0.02), "{toml}");
        }
    }
}

#[test]
fn with_congestion_many_take_the_further_door() {
    let mut scene = with_pedestrians("two-doors");
    scene.set("routes.congestion=true").unwrap();
    let (mut run, mut doors) = (Run::cpu(&scene), BTreeMap::new());
    for agent in (0..400).flat_map(|_| run.step((0.25 / scene.dt) as u64)) {
        if agent.position[0] > 12.0 {
            doors.entry(agent.id).or_insert(agent.position[1] > 7.5);
        }
    }
    let upper = doors.values().filter(|&&is_upper| is_upper).count();
    assert!(doors.len() == 150 && upper.min(150 - upper) >= 53, "{upper} of {}", doors.len());
}

#[test]
fn pedestrians_agree_with_the_reference_and_resume_exactly() {
    let mut mixed = corridor([15.0, 4.0], 2.0, &[1.0, -1.0]);
    mixed.set("group.0.radius=[0.15, 0.25]").unwrap();
    assert_verified(&mixed, 80);
    mixed.set("group.1.avoidance={ type = 'orca' }").unwrap();
    assert_verified(&mixed, 80);
    assert_verified(&room(6.0, 0.5, 75), 200);
    assert_resumes_exactly(&room(6.0, 0.5, 75), &[1, 90], 120);
}

#[test]
fn what_cannot_walk_is_refused() {
    let group = format!("[[group]]\nname = 'a'\ncount = 1\n{PEOPLE}");
    refused(&format!("world.size = [9, 9, 9]\n{group}"), &["pedestrians walk only in a plane"]);
    for motor in ["car", "flyer"] {
        refused(&format!("{group}\nmotor = {{ type = '{motor}' }}"), &["pedestrian", "avoidance"]);
    }
}
