//! Obstacles are solid, on both back ends.

use crate::support::*;
use glam::{DVec2, DVec3};
use throng::scene::Obstacle;

fn lone(top: &str, obstacles: &str, position: &str, velocity: &str) -> String {
    format!(
        "dt = 0.1\n{top}\nobstacle = [{obstacles}]\n[[group]]\nname = 'a'\nmax_speed = 1e6\n\
         agents = [{{ position = {position}, velocity = {velocity} }}]\n"
    )
}

const WALL: &str = "{ type = 'wall', points = [[1, -50], [1, 50]] }";

#[test]
fn a_fast_agent_stops_at_a_thin_wall() {
    for top in ["", "integrator = 'explicit'"] {
        let pushing = "steer = [{ type = 'seek', target = [9, 0] }]";
        for mut run in both(&(lone(top, WALL, "[0, 0]", "[20, 0]") + pushing)) {
            for agent in run.track(0, 20) {
                assert!((0.749..=0.75).contains(&agent.position[0]), "{agent:?}");
            }
            assert_eq!(run.counters().capped_searches, 0);
            assert!(!top.is_empty() || run.counters().wall_contacts == 20);
        }
    }
}

#[test]
fn a_move_keeps_what_runs_along_the_surface() {
    let (volume, wrap) = ("world.size = [9, 9, 9]", "world = { size = [10, 10], edges = 'wrap' }");
    let bounce = "world = { size = [10, 10], edges = 'bounce' }";
    let block = "{ type = 'box', min = [1, -9, -9], max = [2, 9, 9] }";
    let ball = "{ type = 'sphere', center = [0, 0, 3], radius = 1 }";
    let pillar = "{ type = 'circle', center = [3, 0], radius = 1 }";
    let corner = "{ type = 'wall', points = [[1, -9], [1, 1], [-9, 1]], thickness = 0.5 }";
    let on_seam = "{ type = 'circle', center = [0.5, 5], radius = 1 }";
    let inner = "{ type = 'wall', points = [[1, 0], [1, 10]] }";
    for (top, obstacle, start, speed, end, end_speed) in [
        ("", WALL, "[0, 0]", "[20, 10]", [0.75, 1.0, 0.0], [0.0, 10.0, 0.0]),
        ("", WALL, "[0.75, 0]", "[0, 10]", [0.75, 1.0, 0.0], [0.0, 10.0, 0.0]),
        ("", corner, "[0, 0]", "[20, 10]", [0.5, 0.5, 0.0], [0.0; 3]),
        (volume, corner, "[0, 0]", "[20, 10, 5]", [0.5; 3], [0.0, 0.0, 5.0]),
        (volume, block, "[0, 0]", "[20, 10, 5]", [0.75, 1.0, 0.5], [0.0, 10.0, 5.0]),
        (volume, ball, "[0, 0]", "[0, 0, 90]", [0.0, 0.0, 1.75], [0.0; 3]),
        (volume, pillar, "[0, 0, 70]", "[90, 0]", [1.75, 0.0, 70.0], [0.0; 3]),
        (wrap, on_seam, "[8, 5]", "[90, 0]", [9.25, 5.0, 0.0], [0.0; 3]),
        (wrap, inner, "[8, 5]", "[90, 0]", [0.75, 5.0, 0.0], [0.0; 3]),
        (bounce, inner, "[0.5, 5]", "[-30, 10]", [0.75, 6.0, 0.0], [0.0, 10.0, 0.0]),
    ] {
        println!("{obstacle} from {start}");
        for mut run in both(&lone(top, obstacle, start, speed)) {
            let agent = run.step(1)[0];
            assert_near(position(&agent), end, 1e-3);
            assert_near(velocity(&agent), end_speed, 1e-3);
        }
    }
}

#[test]
fn a_body_that_touches_two_parallel_walls_keeps_its_velocity_along_them_at_any_angle() {
    for degrees in [0.0_f64, 17.0, 30.0, 63.0] {
        let turned = |x, y| DVec2::from_angle(degrees.to_radians()).rotate(DVec2::new(x, y));
        let wall =
            |y| format!("{{ type = 'wall', points = [{}, {}] }}", turned(-2.0, y), turned(9.0, y));
        let walls = [0.2501, -0.2501].map(wall).join(", ");
        for mut run in both(&lone("", &walls, "[0, 0]", &turned(2.0, 0.5).to_string())) {
            let along = turned(2.0, 0.0).as_vec2().extend(0.0);
            assert_near(velocity(&run.step(1)[0]), along.to_array(), 1e-3);
        }
    }
}

/// A room with a 20° corner and a gap too narrow to leave by, with things in it.
const ROOM: [[f64; 2]; 6] =
    [[2.0, 9.9], [2.0, 2.0], [27.0, 2.0], [13.0, 7.0], [18.0, 18.0], [2.0, 10.1]];
const NOTCHED: [[f64; 2]; 4] = [[5.0, 4.0], [9.0, 4.0], [6.0, 5.0], [5.0, 8.0]];

fn room(edges: &str, volume: bool, integrator: &str, speed: f32) -> String {
    let z = if volume { ", 4" } else { "" };
    format!(
        "dt = 0.05\nintegrator = '{integrator}'\nworld = {{ size = [30, 16{z}], edges = '{edges}' }}
        obstacle = [
          {{ type = 'wall', points = {ROOM:?} }}, {{ type = 'polygon', points = {NOTCHED:?} }},
          {{ type = 'circle', center = [11, 9], radius = 1 }},
          {{ type = 'box', min = [10, 2.2, 0], max = [11, 4{z}] }},
        ]
        [[group]]\nname = 'a'\ncount = 200\nmax_speed = [0.1, {speed}]\nmax_acceleration = 1e5
        spawn = {{ type = 'box', min = [3, 3], max = [12, 10{z}] }}
        steer = [{{ type = 'wander', rate = 3 }}]"
    )
}

fn to_line(points: &[[f64; 2]], place: DVec2) -> f64 {
    let to_leg = |leg: &[[f64; 2]]| {
        let (start, span) = (DVec2::from(leg[0]), DVec2::from(leg[1]) - DVec2::from(leg[0]));
        let along = ((place - start).dot(span) / span.length_squared()).clamp(0.0, 1.0);
        place.distance(start + span * along)
    };
    points.windows(2).map(to_leg).fold(f64::MAX, f64::min)
}

fn winds_round(points: &[[f64; 2]], place: DVec2) -> bool {
    let from = |at: usize| DVec2::from(points[at % points.len()]) - place;
    (0..points.len()).map(|at| from(at).angle_to(from(at + 1))).sum::<f64>().abs() > 3.0
}

#[test]
fn nobody_ever_overlaps_an_obstacle_or_leaves_a_room() {
    for (edges, volume, integrator, speed) in [
        ("open", false, "semi_implicit", 2000.0),
        ("wrap", false, "explicit", 30.0),
        ("bounce", false, "semi_implicit", 300.0),
        ("bounce", true, "explicit", 100.0),
        ("wrap", true, "semi_implicit", 100.0),
    ] {
        for mut run in both(&room(edges, volume, integrator, speed)) {
            for agent in (0..80).flat_map(|step| run.step(step.min(1))) {
                let mut place = DVec3::from(agent.position.map(f64::from)).truncate();
                if edges == "wrap" && place.y < 2.0 {
                    place.y += 16.0;
                }
                let clearances = [
                    to_line(&ROOM, place),
                    to_line(&[NOTCHED, NOTCHED].concat(), place),
                    place.distance([11.0, 9.0].into()) - 1.0,
                    place.distance(place.clamp([10.0, 2.2].into(), [11.0, 4.0].into())),
                ];
                assert!(clearances.iter().all(|&room| room >= 0.25), "{edges}: {agent:?}");
                assert!(winds_round(&ROOM, place) && !winds_round(&NOTCHED, place), "{agent:?}");
            }
            assert!(run.counters().wall_contacts > 1000);
        }
    }
}

#[test]
fn sliding_agrees_with_the_reference() {
    assert_verified(&scene(&room("wrap", false, "explicit", 10.0)), 60);
    assert_verified(&scene(&room("bounce", true, "semi_implicit", 10.0)), 60);
}

#[test]
fn a_search_that_is_cut_short_is_counted_and_stays_safe() {
    let heap = "{ type = 'scatter', count = 9000, region = { type = 'disc', center = [2, 0], radius = 0 } }";
    for mut run in both(&lone("", heap, "[0, 0]", "[50, 0]")) {
        assert!(run.step(3)[0].position[0] <= 0.75);
        assert_eq!(run.counters().capped_searches, 3);
    }
}

#[test]
fn scaling_keeps_the_density_of_a_scatter() {
    let scaled = throng::Scene::bundled("probes").unwrap().scaled(2400).unwrap();
    let Obstacle::Scatter(scatter) = &scaled.obstacle[0] else { panic!("not a scatter") };
    assert_eq!((scatter.count, scatter.radius.max), (400, 2.0));
}

#[test]
fn bad_obstacles_and_starts_are_refused() {
    let polygon = |points: &str| format!("{{ type = 'polygon', points = {points} }}");
    for (obstacle, phrase) in [
        (polygon("[[5, 5], [9, 9], [9, 5], [5, 9]]"), "crosses itself"),
        (polygon("[[5, 5], [6, 6], [7, 7]]"), "no area"),
        (polygon("[[5, 5], [6, 6], [5, 5]]"), "different points"),
        (polygon("[[-5, -5], [5, -5], [0, 9]]"), "agent 0 starts inside an obstacle"),
        (polygon("[[0, 9], [5, -5], [-5, -5]]"), "scene:7"),
        ("{ type = 'wall', points = [[5, 5]] }".into(), "at least 2 points"),
        ("{ type = 'circle', center = [1, 0], radius = 0.76 }".into(), "inside an obstacle"),
        ("{ type = 'circle', center = [9, 0], radius = -1 }".into(), "not negative"),
    ] {
        refused(&lone("", &obstacle, "[0, 0]", "[0, 0]"), &[phrase]);
    }
    let full = "obstacle = [{ type = 'box', min = [0, 0], max = [100, 100] }]";
    refused(&format!("{full}\n[[group]]\nname = 'a'\ncount = 1"), &["no room", "obstacle"]);
}
