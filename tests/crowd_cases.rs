//! The situations of `scenes/cases` that avoidance must get through with its defaults, and others of
//! their kinds. `THRONG_CROWD_SEEDS` says how many seeds each is tried with.

use crate::situations::watch::{Outcome, overlap, watch};
use crate::support::*;
use throng::{Agent, EventKind, Scene};

/// A case with its settings, on both back ends and with each seed.
fn runs(name: &str, settings: &[&str]) -> impl Iterator<Item = (Scene, Run)> {
    let seeds = std::env::var("THRONG_CROWD_SEEDS").map_or(1, |count| count.parse().unwrap());
    let scene = crowd_case_with(name, settings);
    (0..seeds).flat_map(move |seed| {
        let scene = scene.clone().seed(seed as u64);
        println!("with the seed {seed}");
        on_both(scene.clone()).map(move |run| (scene.clone(), run))
    })
}

/// The first `count` agents arrive or settle within `seconds`, and no overlap reaches `overlap`.
#[track_caller]
fn assert_finishes(
    run: &mut Run,
    scene: &Scene,
    count: u32,
    seconds: f32,
    overlap: f32,
) -> Outcome {
    let outcome = watch(&mut *run.0, scene, count, seconds);
    assert!(outcome.finished.is_some() && outcome.overlap < overlap, "{outcome:?}");
    outcome
}

fn at_second(run: &mut Run, scene: &Scene, seconds: f32) -> Vec<Agent> {
    let steps = ((seconds / scene.dt).round() as u64).saturating_sub(run.0.steps_done());
    run.step(steps)
}

#[track_caller]
fn assert_back_in_place(before: &[Agent], after: &[Agent]) {
    for (before, after) in before.iter().zip(after) {
        assert_near(position(after), before.position, 0.05);
        assert!(velocity(after).length() < 1e-3, "{after:?}");
    }
}

#[test]
fn a_hundred_sent_to_one_point_rest_round_it() {
    for (scene, mut run) in runs("rally", &[]) {
        assert_eq!(assert_finishes(&mut run, &scene, 100, 30.0, 0.01).stuck, 0);
        for agent in (30..35).flat_map(|second| at_second(&mut run, &scene, second as f32)) {
            let from_goal = position(&agent).distance(vec3(22.0, 10.0, 0.0));
            assert!(velocity(&agent).length() < 0.02 && from_goal < 4.5, "{agent:?}");
        }
    }
}

#[test]
fn those_who_leave_at_one_point_drain_through_it() {
    for (scene, mut run) in runs("drain", &[]) {
        assert_finishes(&mut run, &scene, 300, 260.0, 0.01);
        assert_eq!(run.counters().arrived, 300);
    }
}

#[test]
fn two_groups_cross_through_one_door() {
    for (scene, mut run) in runs("door-both-ways", &[]) {
        assert_finishes(&mut run, &scene, 60, 100.0, 0.01);
        assert_eq!(run.counters().arrived, 60);
    }
}

#[test]
fn one_of_two_backs_out_of_a_passage() {
    for (scene, mut run) in runs("single-file", &[]) {
        assert_finishes(&mut run, &scene, 2, 40.0, 0.01);
        assert_eq!(run.counters().arrived, 2);
    }
}

#[test]
fn one_that_is_parked_in_a_door_makes_way_and_goes_back() {
    for (scene, mut run) in runs("parked-in-door", &[]) {
        let before = run.step(0);
        assert_finishes(&mut run, &scene, 1, 20.0, 0.01);
        assert_back_in_place(&before[1..], &at_second(&mut run, &scene, 25.0));
    }
}

#[test]
fn a_walker_goes_round_a_row_that_will_not_move() {
    for (scene, mut run) in runs("standing-row", &[]) {
        assert_finishes(&mut run, &scene, 1, 25.0, 0.01);
        assert_eq!(run.counters().arrived, 1);
    }
}

#[test]
fn a_crowd_parts_for_a_large_body_and_closes_again() {
    for priority in ["group.big.avoidance.priority=0.5", "group.big.avoidance.priority=1"] {
        for (scene, mut run) in runs("big-small", &[priority]) {
            let before = run.step(0);
            assert_finishes(&mut run, &scene, 1, 45.0, 0.03);
            let after = at_second(&mut run, &scene, 30.0);
            // One that is shut out of its place stays where it is.
            let moved = before.iter().zip(&after).map(|(a, b)| position(a).distance(position(b)));
            assert!(moved.skip(1).filter(|&distance| distance > 0.05).count() <= 4);
            assert!(after.iter().all(|agent| velocity(agent).length() < 1e-3));
        }
    }
}

#[test]
fn a_crowd_gets_clear_of_a_body_that_never_yields() {
    for (scene, mut run) in runs("moving-block", &[]) {
        let outcome = watch(&mut *run.0, &scene, 1, 20.0);
        assert!(outcome.overlap < 0.03 && run.step(0)[0].position[0] > 32.0, "{outcome:?}");
    }
}

#[test]
fn a_car_keeps_near_its_line_across_a_stream_of_walkers() {
    for (scene, mut run) in runs("car-in-crowd", &[]) {
        for agents in (1..=100).map(|second| at_second(&mut run, &scene, second as f32)) {
            assert!((agents[0].position[1] - 20.0).abs() < 5.0, "{:?}", agents[0]);
        }
        assert!(run.counters().arrived == 1 && run.counters().worst_overlap < 0.05);
    }
    for (scene, mut run) in runs("car-in-crowd", &["group.car.avoidance.priority=1"]) {
        assert_finishes(&mut run, &scene, 1, 60.0, 0.05);
    }
}

#[test]
fn twelve_cars_take_a_gate_and_seldom_change_gear() {
    for (scene, mut run) in runs("cars-gate", &[]) {
        let (mut gears, mut changes) = ([1.0; 12], [0; 12]);
        for car in (0..60 * 60 / 3).flat_map(|_| run.step(3)) {
            let (sin, cos) = car.orientation.sin_cos();
            let (id, speed) = (car.id as usize, velocity(&car).dot(vec3(cos, sin, 0.0)));
            if speed * gears[id] < -0.05 {
                (gears[id], changes[id]) = (-gears[id], changes[id] + 1);
            }
        }
        let counters = run.counters();
        assert!(counters.arrived == 12 && counters.worst_overlap < 0.05, "{counters:?}");
        assert!(changes.iter().all(|&count| count <= 20), "{changes:?} in {}", scene.seed);
    }
}

#[test]
fn coarse_steps_leave_no_overlap_at_a_door() {
    for (dt, overlap) in [("dt=0.1", 0.05), ("dt=0.25", 0.1)] {
        for (scene, mut run) in runs("door-dt", &[dt]) {
            assert_finishes(&mut run, &scene, 100, 120.0, overlap);
        }
    }
}

#[test]
fn those_behind_a_wall_are_not_dodged() {
    for (_, mut run) in runs("through-wall", &[]) {
        let mut alone = crowd_case("through-wall");
        alone.group.remove(0);
        let (before, mut alone) = (run.step(0), Run::cpu(&alone));
        for _ in 0..30 {
            let agents = run.step(10);
            assert_back_in_place(&before[..3], &agents);
            for (agent, alone) in agents[3..].iter().zip(alone.step(10)) {
                assert_near(position(agent), alone.position, 1e-3);
            }
        }
        assert_eq!(run.counters().arrived, 6);
    }
}

#[test]
fn idle_agents_that_are_brushed_do_not_drift() {
    for (scene, mut run) in runs("idle-drift", &[]) {
        let before = run.step(0);
        assert_finishes(&mut run, &scene, 1, 20.0, 0.01);
        assert_back_in_place(&before[1..], &at_second(&mut run, &scene, 25.0)[1..]);
    }
}

const MOTORS: [&str; 5] = ["point", "kinematic", "human", "filter", "car"];

fn with_motor(name: &str, motor: &str, dt: f32) -> Scene {
    let mut scene = crowd_case(name).dt(dt);
    for index in 0..scene.group.len() {
        let name = &scene.group[index].name;
        scene.set(&format!("group.{name}.motor={{ type = '{motor}' }}")).unwrap();
    }
    scene
}

#[test]
fn every_motor_that_can_stop_backs_out_makes_way_and_goes_round() {
    for (motor, dt) in MOTORS.into_iter().flat_map(|motor| [(motor, 1.0 / 60.0), (motor, 0.1)]) {
        for (name, count) in [("single-file", 2), ("parked-in-door", 1), ("standing-row", 1)] {
            println!("{name} with the motor {motor} at {dt}");
            let scene = with_motor(name, motor, dt);
            let mut run = Run::cpu(&scene);
            assert_finishes(&mut run, &scene, count, 60.0, 0.02);
            assert_eq!(run.counters().arrived, if name == "standing-row" { 1 } else { 2 });
        }
    }
}

#[test]
fn every_motor_that_can_stop_settles() {
    for motor in MOTORS {
        println!("with the motor {motor}");
        let mut scene = with_motor("rally", motor, 0.05);
        scene.set("group.u.count=30").unwrap();
        let mut run = Run::cpu(&scene);
        assert_finishes(&mut run, &scene, 30, 60.0, 0.02);
        let agents = at_second(&mut run, &scene, 70.0);
        assert!(agents.iter().all(|agent| velocity(agent).length() < 0.02), "{agents:?}");
        assert!(overlap(&scene, &agents) < 0.02);
    }
}

#[test]
fn a_walker_finds_its_way_out_of_a_bay_of_agents() {
    let bay = (0..25).map(|at| {
        let (sin, cos) = ((at as f32 - 12.0) * 0.18).sin_cos();
        format!("{{ position = [{}, {}] }}", 10.0 + 3.0 * cos, 3.0 * sin)
    });
    let toml = format!(
        "[[group]]\nname = 'walker'\nagents = [{{ position = [2, 0.1], goal = [20, 0] }}]
        steer = [{{ type = 'arrive', target = 'goal' }}]\navoidance = {{ type = 'orca' }}
        [[group]]\nname = 'bay'\nagents = [{}]",
        Vec::from_iter(bay).join(", ")
    );
    for mut run in both(&toml) {
        assert_finishes(&mut run, &scene(&toml), 1, 25.0, 0.01);
    }
}

#[test]
fn the_cases_agree_with_the_reference_in_the_thick_of_it() {
    for (name, steps) in [("door-both-ways", 500), ("cars-gate", 500), ("standing-row", 300)] {
        assert_verified(&crowd_case(name), steps);
    }
    assert_verified(&crowd_case("rally").dt(0.1), 150);
    assert_verified(&crowd_case("big-small").dt(0.1), 100);
    assert_verified(&with_motor("door-both-ways", "human", 0.1), 100);
}

#[test]
fn nobody_settles_twice_or_is_stuck_in_a_rally() {
    for (_, mut run) in runs("rally", &[]) {
        let events = run.events(1800);
        let settled = events.iter().filter(|event| event.kind == EventKind::Settle);
        let mut ids = Vec::from_iter(settled.map(|event| event.id));
        ids.sort_unstable();
        assert!(ids.len() >= 99 && ids.is_sorted_by(|a, b| a < b), "{ids:?}");
    }
}
