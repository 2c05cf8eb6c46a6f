//! Formations among walls, and with avoidance.

use crate::formations::center;
use crate::support::*;
use glam::Vec2;
use throng::{Agent, Scene};

const DT: f32 = 0.04;
const ARRIVE: &str = "steer = [{ type = 'arrive', target = 'slot' }]";
const PIPELINE: &str = "steer = [{ type = 'pipeline', target = 'slot' }]";
const NAVIGATE: &str = "steer = [{ type = 'navigate', target = 'slot' }]";
const ORCA: &str = "avoidance = { type = 'orca' }";

/// Lays a scene out round [40, 40], turned by so many degrees.
#[derive(Clone, Copy)]
struct Turned(f32);

impl Turned {
    fn at(self, x: f32, y: f32) -> [f32; 2] {
        (Vec2::from_angle(self.0.to_radians()).rotate(Vec2::new(x, y)) + 40.0).into()
    }

    fn wall(self, points: &[[f32; 2]]) -> String {
        let points = Vec::from_iter(points.iter().map(|&[x, y]| self.at(x, y)));
        format!("[[obstacle]]\ntype = 'wall'\nthickness = 0.4\npoints = {points:?}\n")
    }

    /// A block of `side` × `side` that starts round (`from`, 0) and marches to (`to`, 0). The last
    /// member starts at `stray` instead, if that is given.
    fn block(self, side: u32, [from, to]: [f32; 2], stray: Option<[f32; 2]>, keys: &str) -> String {
        let offset = |rank: u32| 1.2 * (rank as f32 - 0.5 * (side - 1) as f32);
        let mut starts =
            Vec::from_iter((0..side * side).map(|n| [from + offset(n / side), offset(n % side)]));
        starts.splice(starts.len() - usize::from(stray.is_some()).., stray);
        let listed = starts.iter().map(|&[x, y]| format!("{{ position = {:?} }},", self.at(x, y)));
        format!(
            "[[group]]\nname = 'a'\nagents = [{}]\n{keys}
            [[formation]]\nname = 'f'\nmembers = 'a'\npattern = {{ type = 'grid', spacing = 1.2 }}
            position = {:?}\norientation = '{}deg'\nsteer = [{{ type = 'navigate', target = {:?} }}]\n",
            listed.collect::<String>(),
            self.at(from, 0.0),
            self.0,
            self.at(to, 0.0)
        )
    }
}

fn world(parts: &str) -> Scene {
    scene(&format!("dt = {DT}\nworld = {{ size = [80, 80], edges = 'bounce' }}\n{parts}"))
}

/// Whether the agents stand in a square block, with a spacing of 1.2, round `goal`.
fn is_block_at(agents: &[Agent], goal: [f32; 2]) -> bool {
    let side = agents.len().isqrt();
    let beside = |a: &Agent| {
        agents.iter().filter(|b| (position(a).distance(position(b)) - 1.2).abs() < 0.06).count()
    };
    center(agents).truncate().distance(goal.into()) < 0.1
        && agents.iter().map(beside).sum::<usize>() == 4 * side * (side - 1)
        && agents.iter().all(|agent| velocity(agent).length() < 0.05)
}

#[track_caller]
fn assert_done_within(run: &mut Run, dt: f32, limit: u32, is_done: impl Fn(&[Agent]) -> bool) {
    let seconds = (1..=limit).find(|_| is_done(&run.step((1.0 / dt).round() as u64)));
    assert!(seconds.is_some(), "not done in {limit} s: {:?}", run.step(0));
    println!("done in {} s", seconds.unwrap_or(limit));
}

fn gate(turn: Turned, side: u32, width: f32, keys: &str) -> Scene {
    let post = 0.5 * width + 0.2;
    let walls = [1.0, -1.0].map(|way| turn.wall(&[[0.0, way * post], [0.0, way * 60.0]])).concat();
    world(&(walls + &turn.block(side, [-10.0, 12.0], None, keys)))
}

#[test]
fn a_block_passes_a_narrow_gate_at_any_angle_and_forms_up_again() {
    for steer in [ARRIVE, NAVIGATE, PIPELINE] {
        for avoidance in ["", ORCA] {
            for (side, width, degrees) in [
                (3, 1.0, 0.0),
                (3, 1.6, 70.0),
                (4, 1.2, 200.0),
                (5, 2.0, 33.0),
                (7, 2.0, 0.0),
                (7, 1.2, 135.0),
                (7, 4.0, 290.0),
            ] {
                println!("{side} by {side} through {width} at {degrees}°: {steer} {avoidance}");
                let turn = Turned(degrees);
                let mut run = Run::cpu(&gate(turn, side, width, &format!("{steer}\n{avoidance}")));
                assert_done_within(&mut run, DT, 90, |all| is_block_at(all, turn.at(12.0, 0.0)));
            }
        }
    }
}

#[test]
fn a_block_passes_a_gate_on_the_gpu() {
    let turn = Turned(33.0);
    for keys in [&format!("{ARRIVE}\n{ORCA}"), PIPELINE] {
        let scene = gate(turn, 4, 1.2, keys);
        let is_done = |agents: &[Agent]| is_block_at(agents, turn.at(12.0, 0.0));
        assert_done_within(&mut Run::gpu(&scene), DT, 60, is_done);
        assert_verified(&scene, 250);
    }
}

/// Walls that hide a member at the origin from a squad that starts round (6, 0): a short one, one
/// that runs to the world's edge, a corner, a U, a narrow V and a spiral.
const TRAPS: [&[[f32; 2]]; 6] = [
    &[[1.0, -3.0], [1.0, 3.0]],
    &[[1.0, -60.0], [1.0, 14.0]],
    &[[-4.0, 5.0], [1.5, 0.0], [-4.0, -3.0]],
    &[[-6.0, 2.0], [1.0, 2.0], [1.0, -2.0], [-6.0, -2.0]],
    &[[-6.0, 2.0], [3.5, 0.0], [-6.0, -2.0]],
    &[[-1.5, -1.0], [-1.5, 1.5], [1.0, 1.5], [1.0, -3.0], [-4.0, -3.0], [-4.0, 4.0], [2.0, 4.0]],
];

fn trapped(turn: Turned, trap: &[[f32; 2]], keys: &str) -> Scene {
    world(&(turn.wall(trap) + &turn.block(3, [6.0, 25.0], Some([0.0, 0.0]), keys)))
}

#[test]
fn a_member_finds_its_way_out_of_any_trap() {
    for keys in [
        ARRIVE,
        NAVIGATE,
        PIPELINE,
        &format!("{ARRIVE}\n{ORCA}"),
        &format!("{ARRIVE}\nmax_speed = 5\nradius = 0.4"),
        &format!("{ARRIVE}\nradius = 0"),
        &format!("{ARRIVE}\nmotor = {{ type = 'kinematic' }}"),
        &format!("{ARRIVE}\nmotor = {{ type = 'human' }}"),
    ] {
        for (trap, index) in TRAPS.iter().zip(0_u8..) {
            for turn in [0.0, 50.0 + 41.0 * f32::from(index)].map(Turned) {
                println!("trap {index} at {}°: {keys}", turn.0);
                let mut run = Run::cpu(&trapped(turn, trap, keys));
                assert_done_within(&mut run, DT, 45, |all| is_block_at(all, turn.at(25.0, 0.0)));
                assert_eq!(run.counters().stuck, 0);
            }
        }
    }
}

#[test]
fn the_way_out_of_a_trap_is_the_same_on_the_gpu() {
    for (trap, turn) in [(1, 20.0), (3, 0.0), (5, 130.0)].map(|(at, by)| (TRAPS[at], Turned(by))) {
        let scene = trapped(turn, trap, ARRIVE);
        let is_done = |agents: &[Agent]| is_block_at(agents, turn.at(25.0, 0.0));
        assert_done_within(&mut Run::gpu(&scene), DT, 45, is_done);
        assert_verified(&scene, 150);
    }
}

#[test]
fn a_squad_goes_on_without_a_member_that_is_walled_in() {
    let pen = [[-2.0, -2.0], [2.0, -2.0], [2.0, 2.0], [-2.0, 2.0], [-2.0, -2.0]];
    for turn in [0.0, 115.0].map(Turned) {
        let scene = trapped(turn, &pen, ARRIVE);
        assert_verified(&scene, 150);
        for mut run in on_both(scene) {
            let waiting = center(&run.step(100)[..8]).truncate();
            assert!(waiting.distance(turn.at(6.0, 0.0).into()) < 2.0, "{waiting}");
            // The others are centred on the anchor, so the drift is theirs alone.
            let [x, y] = turn.at(25.0, 0.0);
            assert_near(center(&run.step(500)[..8]), [x, y, 0.0], 0.05);
            assert_eq!(run.counters().stuck, 1);
        }
    }
}

#[test]
fn a_member_finds_its_squad_through_a_field_of_boulders() {
    let turn = Turned(0.0);
    let boulders = "[[obstacle]]\ntype = 'scatter'\ncount = 70\nradius = [0.4, 1.6]
        region = { type = 'box', min = [22, 25], max = [42, 55] }\n";
    let mut scene = world(&(turn.block(3, [8.0, 25.0], Some([-22.0, 1.0]), ARRIVE) + boulders));
    for seed in 0..12 {
        scene.seed = seed;
        let is_done = |agents: &[Agent]| is_block_at(agents, turn.at(25.0, 0.0));
        assert_done_within(&mut Run::cpu(&scene), DT, 70, is_done);
    }
    assert_verified(&scene, 300);
}

#[test]
fn a_member_behind_a_wall_goes_round_it() {
    let mut scene = crowd_case("formation-straggler");
    let is_done = |agents: &[Agent]| is_block_at(agents, [36.0, 12.0]);
    for seed in 0..6 {
        scene.seed = seed;
        assert_done_within(&mut Run::cpu(&scene), scene.dt, 60, is_done);
    }
    assert_done_within(&mut Run::gpu(&scene), scene.dt, 60, is_done);
    assert_verified(&scene, 300);
}

#[test]
fn overwatch_goes_round_its_own_cover() {
    let mut scene = crowd_case("overwatch-cover");
    let last = [[35.0, 5.0], [35.0, 7.0], [45.0, 13.0], [45.0, 15.0]].map(|[x, y]| vec3(x, y, 0.0));
    let is_done = |agents: &[Agent]| {
        last.iter().all(|&cover| agents.iter().any(|agent| position(agent).distance(cover) < 0.05))
    };
    for seed in 0..6 {
        scene.seed = seed;
        assert_done_within(&mut Run::cpu(&scene), scene.dt, 30, is_done);
    }
    assert_done_within(&mut Run::gpu(&scene), scene.dt, 30, is_done);
    assert_verified(&scene, 500);
}

#[test]
fn a_member_goes_round_the_walls_of_a_map_and_across_the_seam_of_a_world() {
    let rows = [
        "........................",
        "..@@@@@.................",
        "......@.................",
        "......@.................",
        "......@.................",
        "..@@@@@.................",
        "........................",
    ];
    // The first member starts inside the cup, or behind it. The others start near the seam.
    for (edges, stray, goal) in [("bounce", 5.2, [12.0, 3.5]), ("wrap", 7.6, [3.0, 3.5])] {
        let starts = [[stray, 3.4], [20.0, 3.0], [20.0, 4.2], [21.2, 3.0]];
        let listed = starts.map(|start| format!("{{ position = {start:?} }}")).join(", ");
        let toml = format!(
            "dt = {DT}\nworld = {{ map = 'a.map', edges = '{edges}' }}
            [[group]]\nname = 'a'\nagents = [{listed}]\n[[formation]]\nname = 'f'\nmembers = 'a'
            pattern = {{ type = 'grid', spacing = 1.2 }}\nposition = {goal:?}"
        );
        let scene = scene_with(&toml, &[("a.map", map_text(&rows).as_bytes())]).unwrap();
        assert_verified(&scene, 150);
        for mut run in on_both(scene) {
            assert_done_within(&mut run, DT, 20, |agents| is_block_at(agents, goal));
        }
    }
}
