//! Platforms and jumps.

use crate::support::*;
use throng::{Event, EventKind, Scene};

/// Runners all round the west of a take-off at (20, 0), and ground at `rise` from x = 22 on.
fn course(rise: f32, site: &str, group: &str) -> String {
    format!(
        "[[platform]]\nmin = [22, -50]\nmax = [90, 50]\nheight = {rise}\n[jump]\ngap = {{ takeoff = [20, 0], {site} }}
        [[group]]\nname = 'a'\n{group}\nsteer = [{{ type = 'jump', jump = 'gap' }}]\n"
    )
}

const PAD: &str = "type = 'pad', landing = [24, 1]";
const LONE: &str = "max_speed = 6\nagents = [{ position = [0, -5] }]";

fn places(events: &[Event], kind: EventKind) -> Vec<Vec3> {
    events.iter().filter(|event| event.kind == kind).map(|event| event.position.into()).collect()
}

#[test]
fn a_thousand_agents_from_anywhere_land_on_level_higher_and_lower_pads() {
    let crowd = "count = 1000\nmax_speed = [6, 8]\nmax_acceleration = [6, 12]
        spawn = { type = 'box', min = [0, -15], max = [20, 15], speed = [0, 3] }";
    for rise in [0.0, 1.0, -3.0] {
        let toml = course(rise, PAD, crowd);
        assert_verified(&scene(&toml), 300);
        for mut run in both(&toml) {
            let events = run.events(720);
            let on_the_pad = |spot: &Vec3| spot.distance(vec3(24.0, 1.0, rise)) < 0.5;
            let landed = places(&events, EventKind::Land).into_iter().filter(on_the_pad).count();
            assert!(landed >= 990, "{landed} at a rise of {rise}");
            assert!(places(&events, EventKind::Jump).len() <= 1000);
        }
    }
}

#[test]
fn a_jump_down_uses_the_positive_time_and_flies_a_parabola_without_steering() {
    // (5 + √(25 + 2·9.81·3)) / 9.81 = 1.4432 s, over √17 of ground.
    for mut run in both(&course(-3.0, PAD, LONE)) {
        let track = run.track(0, 700);
        let flight = Vec::from_iter(track.iter().filter(|agent| agent.velocity[2] != 0.0));
        assert_eq!(flight.len(), 86);
        assert!((velocity(flight[0]).truncate().length() - 2.857).abs() < 0.03);
        for (agent, steps) in flight.iter().zip(1_u8..) {
            let time = f32::from(steps) / 60.0;
            assert!((agent.position[2] - (5.0 * time - 4.905 * time * time)).abs() < 1e-4);
            assert_eq!(agent.velocity[..2], flight[0].velocity[..2]);
        }
        assert_eq!(track[699].position[2], -3.0);
    }
}

#[test]
fn an_agent_that_is_too_slow_or_cannot_jump_high_enough_does_not_try() {
    for toml in [course(0.0, PAD, &LONE.replace('6', "4")), course(1.3, PAD, LONE)] {
        for mut run in both(&toml) {
            assert!(run.events(100).is_empty());
            assert_eq!(run.step(0)[0].position, [0.0, -5.0, 0.0]);
        }
    }
}

#[test]
fn a_jump_point_is_left_with_at_least_its_velocity_by_either_motor() {
    for motor in ["point", "kinematic"] {
        let group = format!("{LONE}\nmotor = {{ type = '{motor}' }}");
        for mut run in both(&course(0.0, "type = 'point', min_velocity = [4, 3]", &group)) {
            let events = run.events(700);
            let [takeoff, landing] =
                [EventKind::Jump, EventKind::Land].map(|kind| places(&events, kind)[0]);
            assert_near(takeoff, [20.0, 0.0, 0.0], 0.25);
            let along = (landing - takeoff).dot(vec3(0.8, 0.6, 0.0));
            assert!((5.09..5.4).contains(&along), "{along}");
            assert_eq!(events.len(), 2);
        }
    }
}

#[test]
fn a_repeating_jump_is_taken_again_from_behind() {
    let steer = "{ type = 'priority', of = [{ type = 'jump', jump = 'gap', repeat = true }, { type = 'seek', target = [0, 0] }] }";
    for mut run in both(&course(0.0, PAD, LONE).replace("{ type = 'jump', jump = 'gap' }", steer)) {
        assert!(places(&run.events(1200), EventKind::Land).len() >= 3);
    }
}

#[test]
fn the_side_of_a_platform_stops_an_agent_and_its_edge_drops_one() {
    let toml = "[[platform]]\nmin = [2, -9]\nmax = [4, 9]\nheight = 1.22625\n[[group]]\nname = 'a'
        agents = [{ position = [0, 0], velocity = [1, 1] }, { position = [3.005, 0], velocity = [1, 0] }]";
    for mut run in both(toml) {
        assert_eq!(run.step(0)[1].position[2], 1.22625);
        let events = run.events(180);
        assert_near(position(&run.step(0)[0]), [1.99, 3.0, 0.0], 0.011);
        assert_eq!(events.len(), 1);
        assert_near(events[0].position.into(), [4.505, 0.0, 0.0], 1e-3);
    }
}

#[test]
fn in_the_bundled_course_the_fast_get_across_and_nobody_falls_in() {
    assert_verified(&Scene::bundled("jumping").unwrap(), 500);
    for mut run in on_both(Scene::bundled("jumping").unwrap()) {
        let events = run.events(1200);
        assert!(places(&events, EventKind::Land).iter().all(|spot| spot.z >= 0.0));
        let finishers = places(&events, EventKind::Remove);
        for upper in [false, true] {
            assert!(finishers.iter().filter(|spot| (spot.y > 13.0) == upper).count() > 15);
        }
        assert!(run.step(0)[..4].iter().all(|slow| (17.0..20.0).contains(&slow.position[0])));
        // The slow ones never take off, and say that they get no further.
        let of_slow = Vec::from_iter(events.iter().filter(|event| event.id < 4));
        assert!(!of_slow.is_empty() && of_slow.iter().all(|event| event.kind == EventKind::Stuck));
    }
}

#[test]
fn a_jump_that_cannot_work_as_written_is_refused() {
    let good = course(0.0, PAD, LONE);
    refused(&good.replace("jump = 'gap'", "jump = 'gaps'"), &["unknown jump", "`gap`"]);
    refused(&good.replace("[24, 1]", "[20, 0]"), &["no direction", "jump.gap.landing"]);
    refused(&format!("gravity = 0\n{good}"), &["need gravity", "scene:1"]);
    refused(&format!("{good}[world]\nsize = [9, 9, 9]"), &["need a plane"]);
}
