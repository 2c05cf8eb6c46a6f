//! Arriving, turning, chasing and following: worked values, and what they are for.

use crate::support::*;
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};
use throng::Agent;

#[test]
fn arrive_wants_full_speed_then_a_ramp_then_rest() {
    let arrive = |keys| format!("{{ type = 'arrive', time_to_target = 1, {keys} }}");
    assert_steering(&[
        (arrive("target = [30, 40]"), [2.0, 4.0]),
        (arrive("target = [3, 4], slow_radius = 10"), [0.5, 2.0]),
        (arrive("target = [0.3, 0.4], target_radius = 1"), [-1.0, 0.0]),
        // The default ramp is 5² / 20 long.
        (arrive("target = [0, 0.5]"), [-1.0, 2.0]),
        // Braking in whole steps stops a speed s within 0.5, where s² / 20 + 0.05 s = 0.5.
        (arrive("target = [0, 0.5], slow_radius = 0"), [-1.0, 2.7016]),
        // The target's velocity plays no part.
        (arrive("target = { agent = 0 }, slow_radius = 10"), [1.0, 0.0]),
    ]);
}

#[test]
fn pursue_and_evade_aim_at_the_predicted_place() {
    let aimed = |kind, keys| format!("{{ type = '{kind}', target = {{ agent = 0 }}, {keys} }}");
    assert_steering(&[
        (aimed("pursue", "max_prediction = 3, model = 'acceleration'"), [8.0, 6.0]),
        (aimed("pursue", "max_prediction = 9, model = 'acceleration'"), [7.071, 7.071]),
        (aimed("pursue", "estimate = 'max_speed', model = 'acceleration'"), [9.806, 1.961]),
        (aimed("pursue", "max_prediction = 3, time_to_target = 1"), [3.0, 3.0]),
        (aimed("evade", "max_prediction = 3, model = 'acceleration'"), [-8.0, -6.0]),
        (aimed("evade", "max_prediction = 3, time_to_target = 1, radius = 4.1"), [-5.0, -3.0]),
        (aimed("evade", "radius = 3.9"), [0.0, 0.0]),
    ]);
}

#[test]
fn a_threat_that_comes_straight_on_at_the_evaders_speed_is_fled_from() {
    let toml = "[[group]]\nname = 'threat'\nagents = [{ position = [0, 0], velocity = [0.6, 0.8] }]
        [[group]]\nname = 'prey'\nagents = [{ position = [0.3, 0.4], velocity = [0.8, -0.6] }]
        steer = [{ type = 'evade', target = { agent = 0 }, model = 'acceleration' }]";
    assert_accelerations(toml, &[[0.0; 3], [6.0, 8.0, 0.0]]);
}

#[test]
fn followers_find_their_places_and_velocities() {
    let slow = |keys| format!("{{ time_to_target = 1, slow_radius = 10, {keys} }}");
    let matching = |keys| format!("{{ type = 'velocity_match', time_to_target = 0.5, {keys} }}");
    assert_steering(&[
        // Dead ahead of a leader: an odd id goes right, and an even one left.
        (slow("type = 'follow_leader', target = [-2, 0]"), [-1.0, -5.0]),
        (slow("type = 'follow_leader', target = [-2, 0]"), [-1.0, 5.0]),
        (slow("type = 'follow_leader', target = [-2, -0.5]"), [-1.0, 5.0]),
        (slow("type = 'follow_leader', target = [-2, -3]"), [-3.0, -1.5]),
        (slow("type = 'follow_leader', target = { agent = 0 }, distance = 3"), [1.0, -0.5]),
        (slow("type = 'offset_pursuit', target = { agent = 0 }, offset = [4, 1]"), [0.5, 3.0]),
        (slow("type = 'interpose', target = { agent = 0 }, other = [2, 8]"), [0.5, 2.0]),
        (slow("type = 'interpose', target = [4, 0], other = [0, 16], share = 0.25"), [0.5, 2.0]),
        (matching("velocity = [2, 3]"), [2.0, 6.0]),
        (matching("target = { agent = 0 }"), [-2.0, 2.0]),
    ]);
}

#[test]
fn angular_behaviours_turn_the_short_way() {
    let rows = [
        ("type = 'align', orientation = 1", 0.5),
        ("type = 'align', orientation = '-450deg'", -FRAC_PI_4),
        ("type = 'align', orientation = 1, opposite = true", (1.0 - PI) / 2.0),
        ("type = 'align', orientation = 1, target_radius = 1.5", 0.0),
        ("type = 'align', target = { agent = 0 }", FRAC_PI_4),
        ("type = 'face', target = [-4, 4]", 1.5 * FRAC_PI_4),
        ("type = 'face', target = [0, 0]", 0.0),
        ("type = 'look_where_going'", -FRAC_PI_4),
    ];
    let keys =
        "max_rotation = 2\nagents = [{ position = [0, 0], velocity = [0, -1], orientation = 0 }]";
    let steers = rows.map(|(keys, _)| format!("{{ slow_radius = 4, time_to_target = 1, {keys} }}"));
    for mut run in both(&cases(keys, steers)) {
        for (agent, (steer, expected)) in run.step(1)[1..].iter().zip(rows) {
            assert!((agent.rotation / 0.1 - expected).abs() < 1e-4, "{steer}: {agent:?}");
            assert_eq!(agent.velocity, [0.0, -1.0, 0.0]);
        }
    }
}

const AIMED: [&str; 9] = [
    "{ type = 'arrive', target = AIM }",
    "{ type = 'align', target = AIM, opposite = true }",
    "{ type = 'velocity_match', target = AIM }",
    "{ type = 'pursue', target = AIM }",
    "{ type = 'evade', target = AIM, radius = 4, estimate = 'max_speed' }",
    "{ type = 'face', target = AIM }",
    "{ type = 'interpose', target = [1, 11], other = AIM }",
    "{ type = 'offset_pursuit', target = AIM, offset = [-2, 1] }",
    "{ type = 'follow_leader', target = AIM }",
];

#[test]
fn a_target_in_an_empty_group_gives_nothing() {
    let steers = AIMED.map(|steer| steer.replace("AIM", "{ group = 'nobody' }"));
    let keys = "agents = [{ position = [0, 0], velocity = [0, 1] }]";
    for mut run in both(&cases(keys, steers)) {
        for agent in &run.step(3)[1..] {
            assert_eq!((agent.velocity, agent.rotation), ([0.0, 1.0, 0.0], 0.0), "{agent:?}");
        }
    }
}

#[test]
fn the_gpu_agrees_with_the_reference_on_random_states() {
    let steers = AIMED.map(|steer| steer.replace("AIM", "{ agent = 0 }"));
    let mut steers: Vec<&str> = steers.iter().map(String::as_str).collect();
    steers.extend(["{ type = 'wander' }", "{ type = 'look_where_going' }"]);
    for scene in scattered("", &steers) {
        assert_verified(&scene, 60);
    }
}

fn arriving(top: &str, keys: &str, arrive: &str) -> String {
    format!("{top}\n[[group]]\nname = 'a'\n{keys}\nsteer = [{{ type = 'arrive', {arrive} }}]")
}

const AT_ORIGIN: &str = "agents = [{ position = [0, 0] }]";

#[test]
fn arrive_ends_at_rest_still_facing_the_way_it_came() {
    for top in ["", "dt = 0.1", "integrator = 'explicit'"] {
        for mut run in both(&arriving(top, AT_ORIGIN, "target = [10, 0]")) {
            let agent = run.step(900)[0];
            assert_near(position(&agent), [10.0, 0.0, 0.0], 0.01);
            assert!(velocity(&agent).length() < 1e-4 && agent.orientation == 0.0, "{agent:?}");
        }
    }
}

#[test]
fn arrive_settles_without_oscillating_when_a_step_is_longer_than_its_response() {
    let toml = arriving("dt = 0.25", AT_ORIGIN, "target = [1, 0], time_to_target = 0.1");
    for mut run in both(&toml) {
        let track = run.track(0, 30);
        assert!(track.iter().all(|agent| agent.velocity[0] >= -1e-6), "{track:?}");
        assert_near(position(&track[29]), [1.0, 0.0, 0.0], 0.01);
        assert_near(velocity(&track[29]), [0.0; 3], 1e-6);
    }
}

#[test]
fn arrive_brakes_in_time_although_its_slow_radius_is_too_short() {
    let keys = "max_speed = 10\nmax_acceleration = 5\nagents = [{ position = [0, 0], velocity = [10, 0] }]";
    for mut run in both(&arriving("", keys, "target = [30, 0], slow_radius = 2")) {
        let track = run.track(0, 360);
        assert!(track.iter().all(|agent| agent.position[0] <= 30.01 + 10.0 / 60.0));
        assert_near(position(&track[359]), [30.0, 0.0, 0.0], 0.01);
    }
}

#[test]
fn align_crosses_the_half_turn_the_short_way() {
    let toml = "[[group]]\nname = 'a'\nagents = [{ position = [0, 0], orientation = 3.1 }]
        steer = [{ type = 'align', orientation = -3.1 }]";
    for mut run in both(toml) {
        let track = run.track(0, 120);
        let turned: f32 = track.iter().map(|agent| agent.rotation.abs() / 60.0).sum();
        assert!(track[0].rotation > 0.0 && (turned - (TAU - 6.2)).abs() < 1e-3, "{turned}");
        assert!((track[119].orientation + 3.1).abs() < 1e-4);
    }
}

#[test]
fn pursue_catches_sooner_than_seek_and_evade_gets_away() {
    let steers = ["seek", "pursue", "evade"]
        .map(|kind| format!("{{ type = '{kind}', target = {{ agent = 0 }} }}"));
    for mut run in both(&cases("max_speed = 1.3\nagents = [{ position = [0, 2] }]", steers)) {
        let steps: Vec<_> = (0..100).map(|_| run.step(1)).collect();
        let caught = |id: usize| {
            steps.iter().position(|now| position(&now[id]).distance(position(&now[0])) < 0.3)
        };
        let (seek, pursue) = (caught(1).unwrap(), caught(2).unwrap());
        assert!(pursue * 10 < seek * 9, "{pursue} and {seek} steps");
        assert!(position(&steps[99][3]).distance(position(&steps[99][0])) > 10.0);
    }
}

#[test]
fn followers_settle_on_their_stations_in_a_volume() {
    let steers = [
        "{ type = 'offset_pursuit', target = { agent = 0 }, offset = [-1, 2, 3] }",
        "{ type = 'follow_leader', target = { agent = 0 } }, { type = 'look_where_going' }",
        "{ type = 'interpose', target = [0, 0, 2], other = [8, 4, 6] }, { type = 'face', target = [0, 2] }",
        "{ type = 'velocity_match', target = { agent = 0 } }, { type = 'align', target = { agent = 0 }, opposite = true }",
    ];
    let toml = cases("agents = [{ position = [9, -3, 1] }]", steers) + "[world]\nsize = [9, 9, 9]";
    for mut run in both(&toml) {
        let [prey, wing, follower, guard, mirror] = run.step(200)[..] else { panic!() };
        assert_near(position(&wing) - position(&prey), [-2.0, -1.0, 3.0], 0.011);
        assert_near(position(&follower) - position(&prey), [0.0, -2.0, 0.0], 0.011);
        assert_near(position(&guard), [4.0, 2.0, 4.0], 0.011);
        assert_near(velocity(&mirror), prey.velocity, 1e-4);
        for (agent, facing) in [(follower, FRAC_PI_2), (guard, PI), (mirror, -FRAC_PI_2)] {
            assert!((agent.orientation - facing).cos() > 0.9999, "{agent:?}");
        }
    }
}

#[test]
fn followers_get_out_of_the_leaders_way() {
    let steers = ["{ type = 'follow_leader', target = { agent = 0 } }"];
    let keys = "agents = [{ position = [4, 3] }, { position = [4, 12] }, { position = [4.2, 8] }]";
    let gap = |now: &[Agent], id: usize| position(&now[id]) - position(&now[0]);
    for mut run in both(&cases(keys, steers)) {
        for _ in 0..150 {
            let now = run.step(1);
            assert!((1..4).all(|id| gap(&now, id).length() > 0.6), "{now:?}");
        }
        (1..4).for_each(|id| assert_near(gap(&run.step(0), id), [0.0, -2.0, 0.0], 0.011));
    }
}

#[test]
fn align_and_velocity_match_need_exactly_one_thing_to_match() {
    let steered = |steer| cases("count = 1", [steer]);
    refused(&steered("{ type = 'align' }"), &["`orientation` or `target`"]);
    refused(&steered("{ type = 'velocity_match' }"), &["`velocity` or `target`"]);
    refused(&steered("{ type = 'align', orientation = 1, target = [1, 1] }"), &["not both"]);
}
