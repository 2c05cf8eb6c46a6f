//! Routes to blocked goals, to a group's nearest member and to slots.

use crate::support::*;
use glam::{Vec2, vec2};
use throng::{EventKind, Simulation};

fn among(obstacles: &str) -> String {
    format!("dt = 0.1\nworld = {{ size = [20, 20], edges = 'bounce' }}\nobstacle = [{obstacles}]\n")
}

/// A group with one agent, of radius 0.25.
fn walker(name: &str, start: [f32; 2], keys: &str) -> String {
    format!(
        "[[group]]\nname = '{name}'\nmax_speed = 3\nagents = [{{ position = {start:?} }}]
         steer = [{{ type = 'navigate', {keys} }}]\n"
    )
}

/// A closed room from (10, 6) to (16, 14), with walls 0.2 thick.
const ROOM: &str =
    "{ type = 'wall', thickness = 0.2, points = [[10, 6], [16, 6], [16, 14], [10, 14], [10, 6]] }";

#[test]
fn a_goal_on_a_face_or_near_it_is_arrived_at_and_one_inside_is_not() {
    for mut run in on_both(crowd_case("goal-in-wall")) {
        let events = run.events(900);
        let ids = |kind| {
            let mut ids =
                Vec::from_iter(events.iter().filter(|it| it.kind == kind).map(|it| it.id));
            ids.sort();
            ids
        };
        assert_eq!((ids(EventKind::Arrive), ids(EventKind::Unreachable)), (vec![1, 2, 3], vec![0]));
        let agents = run.step(0);
        for (agent, [x, y]) in
            agents.iter().zip([[2.0, 3.0], [16.25, 5.0], [16.25, 7.0], [16.3, 9.0]])
        {
            assert_near(position(agent), [x, y, 0.0], 0.03);
        }
    }
}

#[test]
fn with_nearest_all_four_stop_beside_their_goals() {
    let setting = "group.u.steer=[{ type = 'navigate', target = 'goal', if_blocked = 'nearest' }]";
    let mut scene = crowd_case("goal-in-wall");
    scene.set(setting).unwrap();
    for mut run in on_both(scene) {
        for (agent, y) in run.step(1080).iter().zip([3.0, 5.0, 7.0, 9.0]) {
            assert_near(position(agent), [if y < 9.0 { 16.25 } else { 16.3 }, y, 0.0], 0.03);
            assert_near(velocity(agent), [0.0; 3], 1e-3);
        }
        assert_eq!((run.counters().arrived, run.counters().unreachable), (4, 0));
    }
}

#[test]
fn goals_on_slanted_and_round_faces_and_in_a_corner_are_arrived_at() {
    let (middle, mut cpu_only) = (vec2(10.0, 10.0), false);
    for angle in [0.3_f32, 1.1, 2.0, 3.7, 5.1] {
        let turned = |x, y| (middle + Vec2::from_angle(angle).rotate(vec2(x, y))).to_array();
        let corners = [turned(-3.0, -1.0), turned(3.0, -1.0), turned(3.0, 1.0), turned(-3.0, 1.0)];
        let (bend, disc) =
            ([turned(-2.0, 6.0), turned(0.0, 4.0), turned(2.0, 6.0)], turned(0.0, -5.0));
        let toml = format!("marker.face = {:?}\n", turned(-1.3, 1.0))
            + &among(&format!(
                "{{ type = 'polygon', points = {corners:?} }},
                 {{ type = 'circle', center = {disc:?}, radius = 1 }},
                 {{ type = 'wall', points = {bend:?}, thickness = 0.2 }}"
            ))
            + &walker("polygon", [1.0, 1.0], &format!("target = {:?}", turned(0.7, 1.0)))
            + &walker("marker", [1.0, 1.0], "target.marker = 'face'")
            + &walker("circle", [1.0, 1.0], &format!("exits = [{:?}]", turned(0.6, -5.8)))
            + &walker("corner", [1.0, 1.0], &format!("target = {:?}", turned(0.0, 4.25)));
        for mut run in both(&toml).take(if cpu_only { 1 } else { 2 }) {
            run.step(150);
            assert_eq!((run.counters().arrived, run.counters().unreachable), (4, 0), "{angle}");
        }
        cpu_only = angle > 1.0;
    }
}

#[test]
fn every_kind_of_goal_that_is_cut_off_is_approached_from_the_nearest_side() {
    let nearest =
        |name, start, keys| walker(name, start, &format!("{keys}, if_blocked = 'nearest'"));
    let toml = "marker.bait = [15, 10]\n".to_owned()
        + &among(ROOM)
        + "[[group]]\nname = 'prisoner'\nagents = [{ position = [15, 10] }]\n"
        + &nearest("point", [2.0, 10.0], "target = [15, 10]")
        + &nearest("exits", [2.0, 10.0], "exits = [[13, 10], [15, 10]]")
        + &nearest("marker", [2.0, 10.0], "target.marker = 'bait'")
        + &nearest("agent", [2.0, 10.0], "target.agent = 0")
        + &nearest("group", [2.0, 10.0], "target.group = 'prisoner'")
        + "[[group]]\nname = 'pipeline'\nmax_speed = 3\nagents = [{ position = [2, 10] }]
           steer = [{ type = 'pipeline', target = [15, 10], constraints = [], decomposers = [
             { type = 'route', if_blocked = 'nearest' }] }]\n"
        + &nearest("inside", [11.0, 7.0], "target = [15, 10]")
        + &nearest("open exit", [9.0, 10.0], "exits = [[11, 10], [1, 1]]");
    for mut run in both(&toml) {
        let agents = run.step(160);
        for agent in &agents[1..7] {
            assert_near(position(agent), [16.35, 10.0, 0.0], 0.03);
        }
        assert_near(position(&agents[7]), [15.0, 10.0, 0.0], 0.03);
        assert_near(position(&agents[8]), [1.0, 1.0, 0.0], 0.03);
        assert_eq!((run.counters().arrived, run.counters().unreachable), (8, 0));
    }
    assert_verified(&scene(&toml), 100);
}

#[test]
fn goals_and_markers_that_the_host_moves_into_something_solid_are_approached() {
    let toml = "marker.bait = [2, 2]\n".to_owned()
        + &among("{ type = 'box', min = [8, 6], max = [16, 14] }")
        + &walker("goal", [2.0, 10.0], "target = 'goal', if_blocked = 'nearest'")
        + &walker("marker", [2.0, 10.0], "target.marker = 'bait', if_blocked = 'nearest'");
    let [mut first, mut second] = [(); 2].map(|()| Simulation::new(gpu(), &scene(&toml)).unwrap());
    for (goal, stop) in [([14.0, 10.0], [16.25, 10.0]), ([11.0, 13.0], [11.0, 14.25])] {
        first.set_goals(&[(0, [goal[0], goal[1], 0.0])]).unwrap();
        first.set_marker("bait", [goal[0], goal[1], 0.0]).unwrap();
        first.step(20).unwrap();
        second.resume(&first.snapshot().unwrap()).unwrap();
        first.step(100).unwrap();
        second.step(100).unwrap();
        assert_eq!(first.agents().unwrap(), second.agents().unwrap());
        for agent in first.agents().unwrap() {
            assert_near(position(&agent), [stop[0], stop[1], 0.0], 0.03);
        }
    }
}

const LONG_WALL: &str = "{ type = 'wall', points = [[10, 0], [10, 17]] }";

#[test]
fn the_nearest_member_is_the_one_with_the_shortest_route() {
    let toml = among(LONG_WALL)
        + "[[group]]\nname = 'wells'\nagents = [{ position = [11, 3] }, { position = [2, 3] }]\n"
        + &walker("below", [9.0, 3.0], "target.group = 'wells'")
        + &walker("above", [9.0, 19.0], "target.group = 'wells'");
    for mut run in both(&toml) {
        let agents = run.step(100);
        assert_near(position(&agents[2]), [2.0, 3.0, 0.0], 0.03);
        assert_near(position(&agents[3]), [11.0, 3.0, 0.0], 0.03);
        assert_eq!((run.counters().arrived, run.counters().unreachable), (2, 0));
    }
    assert_verified(&scene(&toml), 60);
}

#[test]
fn a_route_to_a_group_follows_its_members_as_they_move_and_leave() {
    let toml = among(LONG_WALL)
        + "[[sink]]\ntype = 'box'\nmin = [0, 0]\nmax = [2, 2]\ngroups = ['prey']
           [[group]]\nname = 'prey'\nmax_speed = 1
           agents = [{ position = [4, 1], goal = [1, 1] }, { position = [18, 9], goal = [12, 2] }]
           steer = [{ type = 'arrive', target = 'goal' }]\n"
        + &walker("hunter", [8.0, 14.0], "target.group = 'prey'");
    for (mut run, mut resumed) in both(&toml).zip(both(&toml)) {
        assert!(velocity(&run.step(15)[2]).y < -2.0);
        for _ in 0..3 {
            run.step(25);
            resumed.resume(&run.0.snapshot().unwrap());
            assert_eq!(run.step(25), resumed.step(25));
            assert!(run.saved() == resumed.saved());
        }
        assert_near(position(&run.step(30)[1]), [12.0, 2.0, 0.0], 0.03);
    }
}

/// Squads of two in a row, each with one member inside a cup that opens away from the other.
fn stragglers(squads: usize, anchors: &str) -> String {
    let cups = (0..squads).map(|at| {
        let [low, high] = [2, 6].map(|y| 8 * at + y);
        format!("{{ type = 'wall', points = [[2, {low}], [6, {low}], [6, {high}], [2, {high}]] }},")
    });
    let pairs = (0..squads).map(|at| 8 * at + 4);
    let pairs = pairs.map(|y| format!("{{ position = [5, {y}] }}, {{ position = [12, {y}] }},"));
    format!(
        "dt = 0.1\nworld = {{ size = [40, {}] }}\nobstacle = [{}]
         [[group]]\nname = 'm'\nmax_speed = 3\nagents = [{}]
         steer = [{{ type = 'navigate', target = 'slot' }}]
         [[formation]]\nname = 'f'\nmembers = 'm'\nsquad_size = 2
         pattern = {{ type = 'line', spacing = 1 }}\n{anchors}",
        8 * squads,
        String::from_iter(cups),
        String::from_iter(pairs)
    )
}

#[test]
fn members_find_their_way_out_of_a_trap_to_their_slots() {
    let toml = stragglers(2, "");
    for mut run in both(&toml) {
        run.step(10);
        for (id, field) in [(0, 0), (2, 1)] {
            let seen = run.0.inspect(id).unwrap().unwrap();
            assert!(seen.route_field == Some(field) && seen.path.len() > 1, "{:?}", seen.path);
        }
        for pair in run.step(120).chunks(2) {
            let [a, b] = [0, 1].map(|at| position(&pair[at]));
            assert!(a.x > 7.0 && (a.distance(b) - 1.0).abs() < 0.05, "{a} and {b}");
        }
        assert_eq!(run.counters().unreachable, 0);
    }
    assert_verified(&scene(&toml), 80);
}

#[test]
fn members_keep_pace_with_their_slots() {
    let toml = stragglers(1, "max_speed = 1\nsteer = [{ type = 'navigate', target = [38, 4] }]");
    for mut run in both(&toml) {
        run.step(200);
        for id in [0, 1] {
            let seen = run.0.inspect(id).unwrap().unwrap();
            assert_near(position(&seen.agent), seen.slot.unwrap(), 0.05);
            assert!(velocity(&seen.agent).x > 0.5, "{:?}", seen.agent);
        }
    }
}

#[test]
fn squads_beyond_the_limits_head_straight_for_their_slots() {
    let crowd = among("{ type = 'circle', center = [19, 19], radius = 0.5 }")
        + "[[group]]\nname = 'm'\ncount = 120\nspawn = { type = 'box', min = [2, 2], max = [15, 15] }
           steer = [{ type = 'navigate', target = 'slot' }]
           [[formation]]\nname = 'f'\nmembers = 'm'\nsquad_size = 2
           pattern = { type = 'line', spacing = 1 }";
    for memory in [256.0, 0.3, 0.07] {
        let mut scene = scene(&crowd);
        scene.routes.memory = memory;
        let mut run = Run::cpu(&scene);
        run.step(150);
        for id in 0..120 {
            let seen = run.0.inspect(id).unwrap().unwrap();
            assert_near(position(&seen.agent), seen.slot.unwrap(), 0.05);
        }
    }
    assert_verified(&scene(&crowd), 10);
}
