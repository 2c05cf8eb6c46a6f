//! Routes that avoid pits and ledges, and take jumps.

use crate::support::*;
use throng::EventKind::{Arrive, Jump, Land, Unreachable};
use throng::{Event, EventKind};

fn ids(events: &[Event], kind: EventKind) -> Vec<u32> {
    let mut ids = Vec::from_iter(of_kind(events, kind).iter().map(|event| event.id));
    ids.sort();
    ids
}

#[track_caller]
fn assert_nobody_fell(events: &[Event]) {
    let fall = of_kind(events, Land).into_iter().find(|event| event.position[2] < 0.0);
    assert_eq!(fall, None);
}

#[test]
fn at_a_pit_the_walker_goes_round_and_the_jumper_jumps() {
    for mut run in on_both(crowd_case_with("pit", &["routes.terrain=true"])) {
        let events = run.events(1300);
        assert_eq!(
            [ids(&events, Jump), ids(&events, Land), ids(&events, Arrive)],
            [vec![0], vec![0], vec![0, 1]]
        );
        assert_nobody_fell(&events);
    }
}

/// A ditch from x = 20 to 23, with a way round above y = `top`.
fn ditch(top: u32, rest: &str, group: &str) -> String {
    format!(
        "dt = 0.05\nworld = {{ size = [40, 30], edges = 'bounce' }}\nroutes.terrain = true\nmarker.end = [36, 5]
        platform = [{{ min = [20, -1], max = [23, {top}], height = -3 }}]\n{rest}
        [[group]]\nname = 'a'\nremove_on_arrival = true\n{group}"
    )
}

const PAD: &str = "jump.gap = { type = 'pad', takeoff = [19.7, 5], landing = [24, 5] }";
const POINT: &str = "jump.gap = { type = 'point', takeoff = [19.7, 5], min_velocity = [4, 0] }";
const HOLE: &str = "jump.gap = { type = 'hole', min = [20, 0], max = [23, 12] }";
const TO_THE_END: &str = "steer = [{ type = 'navigate', target = [36, 5], target_radius = 1 }]";

#[test]
fn only_those_who_are_fast_enough_take_a_pad_a_point_or_a_hole() {
    let starts = [2.5, 5.5, 3.0, 7.0].map(|pace| {
        format!("{{ position = [4, {}], attributes = {{ pace = {pace} }} }}", 2.0 * pace)
    });
    let group = format!(
        "attributes = {{ pace = 1 }}\nmax_speed = {{ attribute = 'pace' }}\nagents = [{}]\n{TO_THE_END}",
        starts.join(", ")
    );
    for jump in [PAD, POINT, HOLE] {
        for mut run in both(&ditch(27, jump, &group)) {
            let events = run.events(520);
            assert_eq!(
                [ids(&events, Jump), ids(&events, Arrive)],
                [vec![1, 3], vec![0, 1, 2, 3]],
                "{jump}"
            );
            assert_nobody_fell(&events);
        }
    }
}

#[test]
fn a_jump_with_no_room_to_run_up_or_to_land_is_not_taken() {
    let group = format!("max_speed = 6\nagents = [{{ position = [4, 5] }}]\n{TO_THE_END}");
    for spoiler in [
        "obstacle = [{ type = 'box', min = [17, 4], max = [18.5, 6] }]",
        "obstacle = [{ type = 'box', min = [23.5, 4], max = [25, 6] }]",
        "zone = [{ type = 'box', min = [16, 0], max = [20, 9], speed = 0.5 }]",
    ] {
        let mut run = Run::cpu(&scene(&ditch(27, &format!("{PAD}\n{spoiler}"), &group)));
        let events = run.events(300);
        assert_eq!([ids(&events, Jump), ids(&events, Arrive)], [vec![], vec![0]], "{spoiler}");
    }
}

#[test]
fn a_jump_leads_one_way_and_to_the_nearest_place_if_asked() {
    let walled_goal =
        format!("{PAD}\nobstacle = [{{ type = 'box', min = [33, 3], max = [39, 9] }}]");
    for target in ["[34, 5]", "{ marker = 'end' }"] {
        let group = format!(
            "max_speed = 6\nagents = [{{ position = [4, 20] }}]
            steer = [{{ type = 'navigate', target = {target}, if_blocked = 'nearest' }}]
            [[group]]\nname = 'back'\nmax_speed = 6\nagents = [{{ position = [30, 5] }}]
            steer = [{{ type = 'navigate', target = [4, 5] }}]"
        );
        for mut run in both(&ditch(31, &walled_goal, &group)) {
            let events = run.events(300);
            assert_eq!([ids(&events, Jump), ids(&events, Unreachable)], [[0], [1]]);
            assert!(of_kind(&events, Arrive)[0].position[0] > 32.0, "{events:?}");
        }
    }
}

#[test]
fn jumps_climb_two_ledges_in_turn_at_any_angle() {
    for (aside, motor) in [(0, "point"), (2, "kinematic"), (-3, "human")] {
        let toml = format!(
            "world.size = [50, 20]\nroutes.terrain = true
            platform = [{{ min = [15, 0], max = [50, 20], height = 0.6 }}, {{ min = [32, 2], max = [48, 18], height = 1.3 }}]
            jump.first = {{ type = 'pad', takeoff = [13.5, 8], landing = [16.5, {0}] }}
            jump.second = {{ type = 'pad', takeoff = [30.5, 8], landing = [33.5, {0}] }}
            [[group]]\nname = 'a'\nmax_speed = 6\nmotor = {{ type = '{motor}' }}\nagents = [{{ position = [14, 18] }}]
            steer = [{{ type = 'navigate', target = [45, 10] }}]",
            8 + aside
        );
        for mut run in both(&toml) {
            assert_eq!(ids(&run.events(1300), Jump), [0, 0], "{motor}");
            assert_near(position(&run.step(0)[0]), [45.0, 10.0, 1.3], 0.1);
        }
    }
}

#[test]
fn a_crowd_crosses_by_a_bridge_or_by_jumping_and_nobody_is_pushed_in() {
    let crowd = |count, speed| {
        format!(
            "count = {count}\nmax_speed = {speed}\nspawn = {{ type = 'box', min = [2, 2], max = [12, 28] }}
            avoidance = {{ type = 'orca' }}\n{TO_THE_END}"
        )
    };
    for (top, jump, count, speed) in [(28, "", 120, 2), (31, HOLE, 40, 5), (31, PAD, 20, 5)] {
        for mut run in both(&ditch(top, jump, &crowd(count, speed))) {
            let events = run.events(1600);
            assert_nobody_fell(&events);
            assert_eq!(ids(&events, Arrive).len(), count, "{jump}");
        }
    }
}

#[test]
fn a_formation_wider_than_a_bridge_crosses_it() {
    let squad = "count = 12\nspawn = { type = 'disc', center = [8, 20], radius = 3 }
        [[formation]]\nname = 'f'\nmembers = 'a'\npattern = { type = 'grid', columns = 6, spacing = 1.2 }
        steer = [{ type = 'navigate', target = [33, 15] }]";
    for mut run in both(&ditch(27, "", squad).replace("remove_on_arrival = true", "")) {
        assert_nobody_fell(&run.events(900));
        assert!(run.step(0).iter().all(|it| position(it).distance(vec3(33.0, 15.0, 0.0)) < 4.0));
    }
}
