//! Reciprocal collision avoidance.

use crate::support::*;
use std::f32::consts::TAU;
use throng::{Agent, Scene};

const PLAIN: &str = "avoidance = { type = 'orca', radius = 8, break_symmetry = false }";

/// One agent of radius 0.5 that would like to keep its velocity.
fn body(name: &str, position: [f32; 2], velocity: [f32; 2], keys: &str) -> String {
    format!(
        "[[group]]\nname = '{name}'\nradius = 0.5\nmax_speed = 3\n{keys}
        agents = [{{ position = {position:?}, velocity = {velocity:?} }}]\n"
    )
}

fn plain_with(keys: &str) -> String {
    PLAIN.replace(" }", &format!(", {keys} }}"))
}

#[track_caller]
fn assert_velocities(toml: &str, expected: &[[f32; 2]]) {
    for mut run in both(&format!("dt = 0.1\n{toml}")) {
        let agents = run.step(1);
        for (id, &[x, y]) in expected.iter().enumerate() {
            assert_near(velocity(&agents[id]), [x, y, 0.0], 1e-4);
        }
    }
}

/// Pairs 3 apart that close at 1.4, each pair far from the others. The gap of 2 may close at 1
/// within the horizon of 2 s, so the pair must lose 0.4 of its closing speed.
#[test]
fn a_pair_shares_the_change_by_priority() {
    let priority = |priority: f32| plain_with(&format!("priority = {priority}"));
    let pairs = [
        (PLAIN.into(), PLAIN.into(), [0.5, -0.5]),
        (priority(0.75), priority(0.25), [0.6, -0.4]),
        (priority(1.0), PLAIN.into(), [0.7, -0.3]),
        (priority(1.0), priority(1.0), [0.5, -0.5]),
        (priority(1.0), String::new(), [0.3, -0.7]),
    ];
    let (mut toml, mut expected) = (String::new(), Vec::new());
    for (row, (left, right, speeds)) in pairs.iter().enumerate() {
        let y = 20.0 * row as f32;
        toml += &body(&format!("left {row}"), [0.0, y], [0.7, 0.0], left);
        toml += &body(&format!("right {row}"), [3.0, y], [-0.7, 0.0], right);
        expected.extend(speeds.map(|speed| [speed, 0.0]));
    }
    assert_velocities(&toml, &expected);
}

/// Radii of 0.5 and 2.5 at a distance of 5 give a cone whose right side has the normal
/// (−0.6, −0.8). The relative velocity (4, 0) is 2.4 inside it.
#[test]
fn unequal_agents_head_on_pass_to_the_right_even_across_a_seam() {
    let toml = "[world]\nsize = [40, 40]\nedges = 'wrap'\n".to_owned()
        + &body("small", [38.0, 5.0], [2.0, 0.0], PLAIN)
        + &body("large", [3.0, 5.0], [-2.0, 0.0], PLAIN).replace("0.5", "2.5");
    assert_velocities(&toml, &[[1.28, -0.96], [-1.28, 0.96]]);
}

#[test]
fn only_the_nearest_count_and_the_lower_id_wins_a_tie() {
    for side in [1.0, -1.0] {
        let toml = body("middle", [0.0, 0.0], [0.0, 0.0], &plain_with("max_neighbours = 1"))
            + &body("first", [3.0 * side, 0.0], [-1.2 * side, 0.0], "")
            + &body("second", [-3.0 * side, 0.0], [1.4 * side, 0.0], "");
        assert_velocities(&toml, &[[-0.2 * side, 0.0]]);
    }
}

/// Three agents that overlap the middle one by 0.1, 0.1 and 0.2 ask it for speeds of 1, 1 and 2.
/// Moving 2/3 from the last leaves each short by 4/3.
#[test]
fn in_a_crush_the_worst_violation_is_least() {
    let mut toml = body("middle", [0.0, 0.0], [0.0, 0.0], PLAIN);
    for (third, distance) in [(0.0, 0.8), (1.0, 0.9), (2.0, 0.9)] {
        let place = glam::Vec2::from_angle(third * TAU / 3.0) * distance;
        toml += &body(&format!("at {third}"), place.into(), [0.0, 0.0], "");
    }
    assert_velocities(&toml, &[[-2.0 / 3.0, 0.0]]);
    for mut run in both(&format!("dt = 0.1\n{toml}")) {
        run.step(2);
        assert!((run.counters().worst_overlap - 0.2).abs() < 1e-5, "{:?}", run.counters());
    }
}

/// A gap of 0.1, less two skins of 0.0005, may close within 0.25 s.
#[test]
fn a_wall_limits_the_approach_and_stays_hard_in_a_crush() {
    let toml = "[[obstacle]]\ntype = 'wall'\npoints = [[0.6, -20], [0.6, 20]]\n".to_owned()
        + &body("slanting", [0.0, 10.0], [2.0, 1.0], PLAIN)
        + &body("pushed", [0.0, 0.0], [0.0, 0.0], PLAIN)
        + &body("pusher", [-0.8, 0.0], [0.0, 0.0], "");
    assert_velocities(&toml, &[[0.3959, 1.0], [0.3959, 0.0]]);
}

#[test]
fn the_joints_of_a_wall_do_not_brake_an_agent_that_slides_along_it() {
    let boxes = (0..12)
        .map(|x| format!("[[obstacle]]\ntype = 'box'\nmin = [{x}, -1]\nmax = [{}, 0]\n", x + 1));
    let toml = boxes.collect::<String>() + &body("slider", [0.5, 0.502], [2.0, 0.0], PLAIN);
    for mut run in both(&toml) {
        assert_near(position(&run.step(300)[0]), [10.5, 0.502, 0.0], 1e-3);
    }
}

fn least_distance(agents: &[Agent]) -> f32 {
    let pairs =
        agents.iter().enumerate().flat_map(|(at, a)| agents[..at].iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| position(a).distance(position(b))).fold(f32::MAX, f32::min)
}

#[test]
fn agents_on_one_spot_part() {
    let toml =
        "dt = 0.1\n[[group]]\nname = 'heap'\ncount = 12\navoidance = { type = 'orca' }\ndrag = 2
        spawn = { type = 'disc', center = [5, 5], radius = 0 }";
    for mut run in both(toml) {
        assert!(least_distance(&run.step(100)) > 0.499);
        assert_eq!(run.counters().worst_overlap, 0.5);
    }
    assert_verified(&scene(toml), 1);
}

fn swap(count: u32, radius: f32, keys: &str) -> Scene {
    scene(&format!(
        "dt = 0.25\n[[group]]\nname = 'a'\ncount = {count}\ngoal = 'opposite'\nradius = 1.5\n{keys}
        spawn = {{ type = 'ring', center = [0, 0], radius = {radius}, even = true }}
        steer = [{{ type = 'arrive', target = 'goal', slow_radius = 2 }}]
        avoidance = {{ type = 'orca', radius = 15, time_horizon = 10 }}"
    ))
}

/// Everyone ends within a radius of the opposite point, and nobody overlaps by `overlap`.
#[track_caller]
fn assert_swapped(mut run: Run, steps: u64, overlap: f32) {
    let (before, after) = (run.step(0), run.step(steps));
    for (start, end) in before.iter().zip(&after) {
        assert!((position(start) + position(end)).length() < 1.5, "{start:?} ends as {end:?}");
    }
    assert!(run.counters().worst_overlap < overlap, "{:?}", run.counters());
}

#[test]
fn small_circles_do_not_end_in_a_stand_off() {
    // The last starts as a closed ring of bodies that touch.
    for (count, radius) in [(2, 20.0), (4, 20.0), (8, 20.0), (8, 3.93)] {
        on_both(swap(count, radius, "max_speed = 1")).for_each(|run| assert_swapped(run, 500, 0.1));
    }
}

/// RVO2 takes 3,458 steps, with a worst overlap of 0.50.
#[test]
fn the_circle_of_250_is_crossed_sooner_and_with_less_overlap_than_by_rvo2() {
    on_both(Scene::bundled("circle").unwrap()).for_each(|run| assert_swapped(run, 3000, 0.5));
}

#[test]
fn bodies_with_inertia_also_cross_the_circle_of_250() {
    for keys in ["max_speed = 2\nmax_acceleration = 100", "max_speed = 1"] {
        assert_swapped(Run::cpu(&swap(250, 200.0, keys)), 3000, 0.5);
    }
}

#[test]
fn the_room_empties_and_nobody_is_ever_in_a_wall() {
    let corners = [[11.0, 6.6], [11.0, 11.0], [1.0, 11.0], [1.0, 1.0], [11.0, 1.0], [11.0, 5.4]];
    let corners = corners.map(|[x, y]| vec3(x, y, 0.0));
    for mut run in on_both(Scene::bundled("doorway").unwrap()) {
        for agents in (0..4000).map(|_| run.step(1)).take_while(|agents| !agents.is_empty()) {
            for (at, ends) in
                agents.iter().flat_map(|a| corners.windows(2).map(|ends| (position(a), ends)))
            {
                let nearest = at.clamp(ends[0].min(ends[1]), ends[0].max(ends[1]));
                assert!(at.distance(nearest) >= 0.3, "{at} is in a wall");
            }
        }
        assert_eq!(run.counters().arrived, 200);
    }
}

#[test]
fn opposed_streams_form_lanes_and_keep_moving() {
    for mut run in on_both(Scene::bundled("counterflow").unwrap()) {
        let mut agents = run.step(1500);
        agents.retain(|agent| (10.0..30.0).contains(&agent.position[0]));
        let pace = |agent: &Agent| agent.velocity[0] * if agent.group == 0 { 1.0 } else { -1.0 };
        assert!(agents.len() > 80 && agents.iter().map(pace).sum::<f32>() > agents.len() as f32);
        // Mixed at random, half of those in line with an agent would go its way.
        let pairs = agents.iter().flat_map(|a| agents.iter().map(move |b| (a, b)));
        let in_line = pairs.filter(|(a, b)| {
            let apart = (position(a) - position(b)).abs();
            a.id != b.id && apart.x < 4.0 && apart.y < 0.4
        });
        let alike = Vec::from_iter(in_line.map(|(a, b)| a.group == b.group));
        assert!(alike.iter().filter(|&&alike| alike).count() * 10 > alike.len() * 8);
    }
}

#[test]
fn the_crowd_starts_as_a_checkerboard() {
    let agents = Run::cpu(&Scene::bundled("crowd").unwrap()).step(0);
    let is_on_its_colour =
        |a: &&Agent| (a.position[0] as u32 + a.position[1] as u32) % 2 == a.group;
    assert!(agents.len() == 100_000 && agents.iter().filter(is_on_its_colour).count() > 99_800);
}

#[test]
fn random_crowds_agree_with_the_reference() {
    for (seed, edges, side) in [(1, "wrap", 30), (2, "wrap", 14), (3, "open", 20)] {
        let group = |name: &str, keys: &str| {
            format!(
                "[[group]]\nname = '{name}'\ncount = 120\nradius = [0.1, 0.3]\n{keys}
                spawn = {{ type = 'box', min = [0, 0], max = [{side}, {side}], speed = [0, 2] }}\n"
            )
        };
        let toml = format!(
            "seed = {seed}\ndt = 0.1\n[world]\nsize = [{side}, {side}]\nedges = '{edges}'
            [[obstacle]]\ntype = 'scatter'\ncount = 8\nradius = [0.2, 0.8]
            [[obstacle]]\ntype = 'box'\nmin = [-1, 3]\nmax = [2, 5]
            [[obstacle]]\ntype = 'wall'\npoints = [[4, 9], [10, 11], [5, 12]]\n"
        ) + &group(
            "seekers",
            "avoidance = { type = 'orca' }\nsteer = [{ type = 'seek', target = [8, 6] }]",
        ) + &group(
            "proud",
            &plain_with("priority = 0.9, max_neighbours = 3, time_horizon = 0.01"),
        ) + &group("stuck", &format!("{PLAIN}\nmax_speed = 0"))
            + &group("blind", "steer = [{ type = 'separation', radius = 1 }]");
        assert_verified(&scene(&toml), 20);
    }
}

#[test]
fn a_pile_up_is_sampled_and_counted() {
    let toml = "max_candidates = 64\n[[group]]\nname = 'heap'\ncount = 300
        spawn = { type = 'disc', center = [5, 5], radius = 0.5, speed = 1 }
        avoidance = { type = 'orca', max_neighbours = 32 }";
    for mut run in both(toml) {
        run.step(1);
        assert_eq!(run.counters().capped_searches, 300);
    }
}

#[test]
fn bad_avoidance_is_refused() {
    let with = |keys| body("a", [0.0, 0.0], [0.0, 0.0], &plain_with(keys));
    refused(&with("max_neighbours = 33"), &["max_neighbours", "32"]);
    refused(&with("time_horizon = 0"), &["time_horizon"]);
    refused(&with("priority = 2"), &["priority"]);
    refused(
        &(with("priority = 1") + "[world]\nsize = [9, 9, 9]"),
        &["avoidance", "only in a plane"],
    );
}
