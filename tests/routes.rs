//! Route fields, `navigate` and `throng route`.

use crate::support::*;
use throng::{CpuSimulation, EventKind, Scene, Simulation};

fn map_text(rows: &[impl AsRef<str>]) -> String {
    let rows = Vec::from_iter(rows.iter().map(AsRef::as_ref));
    let (height, width) = (rows.len(), rows[0].len());
    format!("type octile\nheight {height}\nwidth {width}\nmap\n{}\n", rows.join("\n"))
}

/// A scene on a map. The folder must outlive it.
fn on_map(rows: &[impl AsRef<str>], groups: &str) -> (Folder, Scene) {
    let folder = Folder::new();
    folder.write("a.map", map_text(rows));
    folder.write("a.toml", format!("dt = 0.1\nworld = {{ map = 'a.map' }}\n{groups}"));
    let scene = Scene::open(folder.path("a.toml"), &[]).unwrap_or_else(|error| panic!("{error}"));
    (folder, scene)
}

/// A group of one agent that navigates by the given `keys`.
fn walker(radius: f32, start: [f32; 2], keys: &str) -> String {
    format!(
        "\n[[group]]\nname = \"{radius} {start:?} {keys}\"\nradius = {radius}\nmax_speed = 2
         agents = [{{ position = {start:?} }}]\nsteer = [{{ type = 'navigate', {keys} }}]\n"
    )
}

fn among(obstacles: &str) -> String {
    format!("dt = 0.1\nworld = {{ size = [20, 20], edges = 'bounce' }}\nobstacle = [{obstacles}]")
}

#[test]
fn route_prints_worked_lengths() {
    let folder = Folder::new();
    folder.write("a.map", map_text(&[".....@.", ".@@...@", "......."]));
    let row = |ends: &str| format!("0 a.map 7 3 {ends} 0\n");
    let trips = ["0 0 4 0", "3 0 5 2", "0 1 3 1", "2 2 2 2", "5 1 6 0", "0 0 1 1"];
    folder.write("a.scen", format!("version 1\n{}", trips.map(row).concat()));
    let expected = "4.0000\n2.8284\n5.0000\n0.0000\nunreachable\nunreachable\n";
    assert_eq!(folder.throng("route a.map --scen a.scen").succeeds(), expected);
    folder.write("b.map", map_text(&[".."]));
    folder.throng("route b.map --scen a.scen").fails(2, &["a.scen:2", "7×3", "2×1"]);
}

#[test]
fn no_route_leads_between_walls_that_touch_at_a_corner_and_that_is_reported_once() {
    let groups = walker(0.1, [1.5, 1.5], "target = [2.5, 2.5]")
        + &walker(0.1, [0.5, 0.5], "target = [2.1, 0.5]");
    let groups = groups.replace("[1.5, 1.5] }", "[1.5, 1.5], velocity = [-1, 0] }");
    let (_folder, scene) = on_map(&["..@@", "..@@", "@@..", "@@.."], &groups);
    let on_gpu = Simulation::new(gpu(), &scene).unwrap().step_with_events(40).unwrap();
    for events in [on_gpu, CpuSimulation::new(&scene).unwrap().step_with_events(40)] {
        let events = Vec::from_iter(events.iter().map(|event| (event.step, event.id, event.kind)));
        assert_eq!(events, [0, 1].map(|id| (1, id, EventKind::Unreachable)));
    }
    for mut run in on_both(scene) {
        let waiting = run.step(40)[0];
        assert_near(position(&waiting), [1.5, 1.5, 0.0], 0.11);
        assert_near(velocity(&waiting), [0.0; 3], 1e-4);
        assert_eq!((run.counters().unreachable, run.counters().arrived), (2, 0));
    }
}

#[test]
fn a_corridor_is_open_to_bodies_that_fit_it() {
    let (open, bend) = ("...@@@@...", "......@...");
    let narrow = [open, bend, "...@@.@...", "...@@.....", open];
    let wide = [open, "..........", "..........", open, open];
    for (rows, radius, fits) in [(narrow, 0.48, true), (narrow, 0.52, false), (wide, 0.9, true)] {
        let (_folder, scene) = on_map(&rows, &walker(radius, [1.5, 3.5], "target = [8.5, 1.5]"));
        for mut run in on_both(scene) {
            let end = if fits { [8.5, 1.5, 0.0] } else { [1.5, 3.5, 0.0] };
            assert_near(position(&run.step(200)[0]), end, 0.02);
            assert_eq!(run.counters().unreachable, u64::from(!fits));
        }
    }
}

#[test]
fn a_door_lets_through_only_what_fits_and_a_body_against_the_wall_finds_it() {
    let toml = among(
        "{ type = 'wall', points = [[10, 0], [10, 15.03]] },
         { type = 'wall', points = [[10, 16.03], [10, 20]] }",
    ) + &walker(0.2, [9.8, 3.0], "target = [12, 3]")
        + &walker(0.55, [8.0, 3.0], "target = [12, 3]");
    for mut run in both(&toml) {
        let agents = run.step(200);
        assert_near(position(&agents[0]), [12.0, 3.0, 0.0], 0.02);
        assert_near(position(&agents[1]), [8.0, 3.0, 0.0], 1e-6);
        assert_eq!((run.counters().arrived, run.counters().unreachable), (1, 1));
    }
}

#[test]
fn an_agent_leaves_a_trap_by_a_short_route_without_touching_it() {
    let trap = among("{ type = 'wall', points = [[6, 6], [12, 6], [12, 14], [6, 14]] }");
    let toml = trap + &walker(0.3, [10.0, 9.0], "target = [15, 9]");
    for mut run in both(&toml) {
        let track = run.track(0, 130);
        let travelled: f32 = track.iter().map(|agent| velocity(agent).length() * 0.1).sum();
        // A taut string is 5 + 6 + 3√2 long, and a body goes round two corners at a distance.
        assert!((15.24..18.0).contains(&travelled), "{travelled}");
        assert_near(position(&track[129]), [15.0, 9.0, 0.0], 0.02);
        assert_near(velocity(&track[129]), [0.0; 3], 1e-3);
        assert_eq!(run.counters().wall_contacts, 0);
    }
    assert_verified(&scene(&toml), 100);
}

#[test]
fn the_track_over_open_ground_to_a_far_door_is_straight() {
    let row = |y| format!("{}{}.....", ".".repeat(90), if y == 40 { '.' } else { '@' });
    let rows = Vec::from_iter((0..50).map(row));
    let (_folder, scene) = on_map(&rows, &walker(0.25, [2.5, 4.5], "target = [94, 3]"));
    for mut run in on_both(scene) {
        for agent in &run.track(0, 380)[10..] {
            let angle = velocity(agent).angle_between(vec3(87.5, 36.0, 0.0)).to_degrees();
            assert!(angle < 3.0, "{angle} degrees at {}", position(agent));
        }
    }
}

#[test]
fn the_nearest_exit_is_the_one_with_the_shortest_route() {
    let exits = "exits = [[11, 3], [2, 3]]";
    let walkers = walker(0.2, [9.0, 3.0], exits) + &walker(0.2, [9.0, 19.0], exits);
    let wall = among("{ type = 'wall', points = [[10, 0], [10, 18]] }");
    for (world, first) in [(wall, 2.0), (among(""), 11.0)] {
        for mut run in both(&(world + &walkers)) {
            let agents = run.step(150);
            assert_near(position(&agents[0]), [first, 3.0, 0.0], 0.02);
            assert_near(position(&agents[1]), [11.0, 3.0, 0.0], 0.02);
            assert_eq!(run.counters().arrived, 2);
        }
    }
}

#[test]
fn with_nothing_solid_it_is_arrive() {
    let toml = walker(0.2, [1.0, 1.0], "target = [4, 3]");
    for (mut navigating, mut arriving) in both(&toml).zip(both(&toml.replace("navigate", "arrive")))
    {
        assert_near(position(&navigating.step(110)[0]), arriving.step(110)[0].position, 1e-5);
    }
}

#[test]
fn goals_that_move_are_followed_round_a_wall() {
    let toml = "marker = { bait = [15, 2] }\n".to_owned()
        + &among("{ type = 'wall', points = [[10, 0], [10, 16]] }")
        + &walker(0.3, [8.0, 15.0], "target = [12, 2]").replace("max_speed = 2", "max_speed = 4")
        + "[[group]]\nname = 'post'\nagents = [{ position = [18, 4] }, { position = [18, 6] }]"
        + &walker(0.3, [2.0, 2.0], "target = { agent = 0 }")
        + &walker(0.3, [2.0, 2.0], "target = { marker = 'bait' }")
        + &walker(0.3, [2.0, 2.0], "target = { center_of = 'post' }");
    for mut run in both(&toml) {
        let agents = run.step(220);
        for (agent, [x, y]) in agents[3..].iter().zip([[12.0, 2.0], [15.0, 2.0], [18.0, 5.0]]) {
            assert_near(position(agent), [x, y, 0.0], 0.03);
        }
        assert_eq!(run.counters().unreachable, 0);
    }
    assert_verified(&scene(&toml), 60);
}

/// Rooms of 7 by 7 cells with a door in each wall.
fn rooms() -> Vec<String> {
    let is_wall =
        |along: u32, across: u32| across % 8 == 7 && along % 8 != (across / 8 * 3 + along / 8) % 7;
    let cell = |x, y| if is_wall(x, y) || is_wall(y, x) { '@' } else { '.' };
    (0..39).map(|y| (0..39).map(|x| cell(x, y)).collect()).collect()
}

#[test]
fn a_crowd_crosses_rooms_to_one_goal() {
    let crowd = "[[group]]\nname = 'a'\ncount = 200\nradius = 0.2\nmax_speed = 3
        steer = [{ type = 'navigate', target = [35, 35] }]";
    let avoiding = "avoidance = { type = 'orca' }\nremove_on_arrival = true\narrival_radius = 1";
    for keys in ["", avoiding] {
        let (_folder, scene) = on_map(&rooms(), &format!("{crowd}\n{keys}"));
        for mut run in on_both(scene) {
            run.step(700);
            assert_eq!((run.counters().arrived, run.counters().unreachable), (200, 0), "{keys}");
        }
    }
}

#[test]
fn hundreds_of_agents_reach_goals_of_their_own_within_a_budget() {
    let middle = |at: u32| (at % 5 * 8 + at / 5 % 7) as f32 + 0.5;
    let trip = |at: u32| {
        let (start, goal) = ([middle(at * 3), middle(at / 7)], [middle(at), middle(at / 35 * 3)]);
        format!("{{ position = {start:?}, goal = {goal:?} }},")
    };
    let group = format!(
        "[[group]]\nname = 'a'\nradius = 0.3\nmax_speed = 3\nagents = [{}]
         steer = [{{ type = 'navigate', target = 'goal' }}]",
        String::from_iter((0..300).map(trip))
    );
    let (_folder, mut scene) = on_map(&rooms(), &group);
    scene.routes.memory = 1.0;
    for mut run in on_both(scene.clone()) {
        run.step(400);
        assert_eq!(run.counters().arrived, 300);
    }
    assert_verified(&scene, 30);
    scene.routes.memory = 0.2;
    let message = scene.check().unwrap_err().to_string();
    assert!(message.contains("budget is 0.2 MiB") && message.contains("300 fields"), "{message}");
}

#[test]
fn what_cannot_be_routed_is_refused() {
    let with = |keys| walker(0.2, [1.0, 1.0], keys);
    let point = with("target = [1, 1]");
    refused(&format!("world = {{ size = [9, 9, 9] }}{point}"), &["only in a plane"]);
    refused(&with("target_radius = 1"), &["`target` or `exits`"]);
    refused(&with("target = [1, 1], exits = [[1, 1]]"), &["not both"]);
    refused(&with("exits = []"), &["from 1 to"]);
    let own =
        "[[group]]\nname = 'b'\ncount = 2\nsteer = [{ type = 'navigate', target.group = 'b' }]";
    refused(own, &["own group", "`arrive`"]);
    refused(&with("target = 'slot'"), &["no formation"]);
    refused(&with("target = [1, 1], if_blocked = 'closest'"), &["if_blocked", "nearest"]);
    let post = among("{ type = 'circle', center = [5, 5], radius = 1 }");
    refused(&format!("{post}\nroutes = {{ cell_size = 0.001 }}{point}"), &["raise `cell_size`"]);
}
