//! The behaviours that react to obstacles and borders.

use crate::support::*;

const PROBES: [&str; 6] = ["swept", "ray", "whiskers", "parallel", "fan", "point"];
const BOULDER: &str = "{ type = 'circle', center = [10, 0], radius = 2 }";

fn lone(obstacles: &str, position: &str, velocity: &str, steer: &str) -> String {
    format!(
        "obstacle = [{obstacles}]\n[[group]]\nname = 'a'\nsteer = [{steer}]\n\
         agents = [{{ position = {position}, velocity = {velocity} }}]\n"
    )
}

fn avoiding(probe: &str) -> String {
    format!("{{ type = 'avoid_obstacles', probe = '{probe}' }}")
}

/// The acceleration toward speed 2 along `way`, in one second.
fn seeking(way: Vec3, velocity: Vec3) -> [f32; 3] {
    (way.normalize() * 2.0 - velocity).into()
}

#[test]
fn avoidance_seeks_a_point_out_along_the_normal() {
    // At 45° to the floor y = -1: the body touches at (0.75, -0.75), and seeks 2 above that.
    let floor = "{ type = 'wall', points = [[-9, -1], [9, -1]] }";
    let steer = "{ type = 'avoid_obstacles', look_ahead = 2, margin = 0, distance = 2, time_to_target = 1 }";
    let expected = seeking(vec3(0.75, 1.25, 0.0), vec3(1.0, -1.0, 0.0));
    assert_accelerations(&lone(floor, "[0, 0]", "[1, -1]", steer), &[expected]);
}

#[test]
fn with_nothing_ahead_avoidance_gives_nothing() {
    for obstacles in [BOULDER, ""] {
        for mut run in
            both(&lone(obstacles, "[7.7, 0]", "[-1, 0]", &PROBES.map(avoiding).join(",")))
        {
            assert_eq!(run.step(5)[0].velocity, [-1.0, 0.0, 0.0]);
        }
    }
}

#[test]
fn every_probe_gets_round_a_boulder_dead_ahead() {
    for probe in PROBES {
        let seek = "{ type = 'seek', target = [40, 0] }";
        let steer = format!("{{ type = 'priority', of = [{}, {seek}] }}", avoiding(probe));
        for mut run in both(&lone(BOULDER, "[0, 0]", "[2, 0]", &steer)) {
            assert!(run.step(600)[0].position[0] > 14.0, "{probe}");
            // One ray, and a fan that has closed, miss what only the body's flank meets.
            assert!(matches!(probe, "ray" | "fan") || run.counters().wall_contacts == 0, "{probe}");
        }
    }
}

#[test]
fn an_agent_turns_out_of_a_30_degree_corner() {
    let corner = "{ type = 'wall', points = [[0, 2.679], [10, 0], [0, -2.679]] }";
    for (probe, y) in ["swept", "fan"].into_iter().flat_map(|probe| [(probe, 0.0), (probe, 1.0)]) {
        for mut run in both(&lone(corner, &format!("[0, {y}]"), "[2, 0]", &avoiding(probe))) {
            let agent = run.step(900)[0];
            assert!(agent.position[0] < 0.0, "{probe} from {y}: {agent:?}");
        }
    }
}

#[test]
fn hiding_ends_behind_the_nearest_cover() {
    let cover = format!("{BOULDER}, {{ type = 'box', min = [-1, 9], max = [1, 11] }}");
    let steer = "{ type = 'hide', target = [0, 0] }";
    for (start, spot) in [("[9, 4]", [12.75, 0.0, 0.0]), ("[3, 12]", [0.0, 11.75, 0.0])] {
        for mut run in both(&lone(&cover, start, "[0, 0]", steer)) {
            assert_near(position(&run.step(600)[0]), spot, 0.05);
        }
    }
    assert_accelerations(&lone(&cover, "[-40, 0]", "[0, 0]", steer), &[[-10.0, 0.0, 0.0]]);
}

#[test]
fn a_wall_is_followed_round_inner_and_outer_corners() {
    let room = "{ type = 'wall', points = [[-5, -5], [5, -5], [5, 5], [-5, 5]], closed = true }";
    let steer = "{ type = 'follow_wall', side = 'left' }";
    for (start, turning) in [("[3.75, 0]", -1.0), ("[6.25, 0]", 1.0)] {
        for mut run in both(&lone(room, start, "[0, 0]", steer)) {
            let places: Vec<_> = (0..160).map(|_| position(&run.step(10)[0]).truncate()).collect();
            for place in &places {
                let beyond = place.abs() - 5.0;
                let distance =
                    beyond.max(glam::Vec2::ZERO).length() - beyond.max_element().min(0.0);
                assert!((distance - 1.25).abs() < 0.45, "{place}");
            }
            let turn: f32 = places.windows(2).map(|pair| pair[0].angle_to(pair[1])).sum();
            assert!(turn * turning > std::f32::consts::TAU, "{turn}");
        }
    }
    let volume = format!("world.size = [9, 9, 9]\n{}", lone("", "[0, 0]", "[0, 0]", steer));
    refused(&volume, &["follow_wall", "only in a plane"]);
}

#[test]
fn containment_keeps_wanderers_in_and_brings_strays_back() {
    let ring = "region = { type = 'ring', center = [5, 5], radius = 8, inner_radius = 3 },";
    let in_ring: fn(Vec3) -> bool =
        |place| (3.0..8.0).contains(&place.distance(vec3(5.0, 5.0, 0.0)));
    let in_world: fn(Vec3) -> bool = |place| (place - 5.0).truncate().abs().max_element() < 5.0;
    for (region, is_inside) in [(ring, in_ring), ("", in_world)] {
        let toml = format!(
            "world.size = [10, 10]\n[[group]]\nname = 'a'\ncount = 100
            spawn = {{ type = 'disc', center = [5, 5], radius = 10 }}
            steer = [{{ type = 'priority', of = [{{ {region} type = 'contain' }}, {{ type = 'wander' }}] }}]"
        );
        for mut run in both(&toml) {
            run.step(240);
            assert!((0..40).flat_map(|_| run.step(10)).all(|agent| is_inside(position(&agent))));
        }
    }
}

#[test]
fn degenerate_states_agree_with_the_reference() {
    for (size, last) in [("[20, 20]", "follow_wall"), ("[20, 20, 6]", "contain")] {
        let toml = format!(
            "world = {{ size = {size}, edges = 'wrap' }}
            obstacle = [
              {{ type = 'wall', points = [[5, 5], [5, 5], [5, 9]] }},
              {{ type = 'circle', center = [12, 3], radius = 0 }},
              {{ type = 'box', min = [15, 15], max = [15, 21] }},
              {{ type = 'sphere', center = [0, 12], radius = 2 }},
            ]
            [[group]]\nname = 'a'\ncount = 300\nradius = [0, 0.5]\nmax_speed = [0, 4]
            steer = [{}, {}, {{ type = 'hide', target = [12, 3], range = 6 }}, {{ type = '{last}' }}]",
            avoiding("parallel"),
            avoiding("point"),
        );
        assert_verified(&scene(&toml), 30);
    }
}
