//! Obstacles that are solid only for a time.

use crate::support::*;
use throng::EventKind::{Arrive, Unreachable};

/// A wall at x = 10 with a door at y = 5, and a gap at y = 19 if `top` is less than 20.
fn rooms(routes: &str, target: &str, active: &str, top: u32) -> String {
    format!(
        "dt = 0.1\nworld = {{ size = [20, 20], edges = 'bounce' }}\nmarker.end = [18, 5]\nroutes = {{ {routes} }}
        obstacle = [
            {{ type = 'box', min = [9.5, 0], max = [10.5, 4] }},
            {{ type = 'box', min = [9.5, 4], max = [10.5, 6], active = {active} }},
            {{ type = 'box', min = [9.5, 6], max = [10.5, {top}] }}]
        [[group]]\nname = 'a'\nagents = [{{ position = [2, 5], goal = [18, 5] }}]
        steer = [{{ type = 'navigate', target = {target}, target_radius = 0.2 }}]
        [[group]]\nname = 'end'\nagents = [{{ position = [18, 5] }}]"
    )
}

const GOALS: [(&str, &str); 5] = [
    ("", "[18, 5]"),
    ("", "'goal'"),
    ("", "{ marker = 'end' }"),
    ("", "{ group = 'end' }"),
    ("congestion = true", "{ marker = 'end' }"),
];

#[test]
fn a_route_of_any_kind_turns_to_a_door_that_opens_and_from_one_that_shuts() {
    for (routes, target) in GOALS {
        for (active, goes_round) in [("[0, 2]", false), ("[2, 1e9]", true)] {
            for mut run in both(&rooms(routes, target, active, 18)) {
                let track = run.track(0, 200);
                let crossing = track.iter().find(|agent| agent.position[0] > 10.0).unwrap();
                assert_eq!(crossing.position[1] > 18.0, goes_round, "{target} with {active}");
                assert_near(position(&track[199]), [18.0, 5.0, 0.0], 0.3);
            }
        }
    }
}

#[test]
fn an_agent_waits_while_the_only_door_is_shut() {
    for mut run in both(&rooms("", "[18, 5]", "[1, 10]", 20)) {
        let events = run.events(100);
        assert_eq!(Vec::from_iter(events.iter().map(|it| (it.kind, it.step))), [(Unreachable, 11)]);
        assert!(run.step(0)[0].position[0] < 4.5);
        assert_eq!(of_kind(&run.events(90), Arrive).len(), 1);
    }
}

#[test]
fn runs_resume_exactly_before_at_and_after_a_switch() {
    for (routes, target) in GOALS {
        let scene = scene(&rooms(routes, target, "[1, 2]", 18));
        assert_resumes_exactly(&scene, &[9, 10, 11, 19, 20, 21], 30);
        assert_verified(&scene, 30);
    }
}

#[test]
fn a_door_that_shuts_on_agents_puts_them_outside() {
    let toml =
        "dt = 0.1\nobstacle = [{ type = 'box', min = [4, 4], max = [6, 8], active = [1, 2] }]
        [[group]]\nname = 'a'\nagents = [{ position = [4.4, 6] }, { position = [5.8, 5] }]";
    for mut run in both(toml) {
        assert_near(position(&run.step(9)[0]), [4.4, 6.0, 0.0], 0.0);
        let agents = run.step(1);
        assert_near(position(&agents[0]), [3.75, 6.0, 0.0], 0.01);
        assert_near(position(&agents[1]), [6.25, 5.0, 0.0], 0.01);
    }
    refused(&toml.replace("[1, 2]", "[2, 1]"), &["obstacle.0.active", "ends before it begins"]);
}
