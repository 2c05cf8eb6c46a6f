//! Routes that know where the crowds are.

use crate::support::*;
use glam::{Vec2, vec2};
use throng::{Scene, Simulation, Update};

/// The room of `two-doors`, turned about its doors and scaled with its people.
struct Room {
    angle: f32,
    scale: f32,
}

impl Room {
    const PLAIN: Self = Self { angle: 0.0, scale: 1.0 };

    fn place(&self, x: f32, y: f32) -> [f32; 2] {
        let middle = vec2(12.0, 7.5);
        ((middle + Vec2::from_angle(self.angle).rotate(vec2(x, y) - middle)) * self.scale).into()
    }

    fn unturned(&self, point: Vec3) -> Vec2 {
        let middle = vec2(12.0, 7.5);
        middle + Vec2::from_angle(-self.angle).rotate(point.truncate() / self.scale - middle)
    }

    /// `keys` are those of `navigate`; the goal and the marker `out` are beyond the lower door.
    fn scene(&self, count: u32, keys: &str) -> Scene {
        let outer = [(12.0, 5.4), (12.0, 1.0), (1.0, 1.0), (1.0, 13.0), (12.0, 13.0), (12.0, 9.6)];
        let outer = outer.map(|(x, y)| self.place(x, y));
        let (between, out) =
            ([self.place(12.0, 6.6), self.place(12.0, 8.4)], self.place(20.0, 6.0));
        let start =
            |at: u32| self.place(11.0 - 0.6 * (at / 10) as f32, 1.6 + 0.6 * (at % 10) as f32);
        let starts =
            String::from_iter((0..count).map(|at| format!("{{ position = {:?} }},", start(at))));
        let scale = self.scale;
        let [thickness, speed, acceleration] = [0.2, 1.4, 10.0].map(|each| each * scale);
        scene(&format!(
            "dt = 0.05\nmarker.out = {out:?}\nroutes.congestion = true
             world = {{ origin = [{low}, {low}], size = [{side}, {side}] }}
             obstacle = [{{ type = 'wall', points = {outer:?}, thickness = {thickness} }},
                         {{ type = 'wall', points = {between:?}, thickness = {thickness} }}]
             [[group]]\nname = 'p'\nagents = [{starts}]\ngoal = {out:?}\nradius = {thickness}
             max_speed = {speed}\nmax_acceleration = {acceleration}\narrival_radius = {}
             remove_on_arrival = true\navoidance = {{ type = 'orca' }}
             steer = [{{ type = 'navigate', {} }}]",
            3.0 * scale,
            keys.replace("OUT", &format!("{out:?}")),
            low = 2.0 * scale,
            side = 19.0 * scale,
        ))
    }

    /// Runs until the room is empty. Returns how many have left by the upper door, and how many have
    /// gone from one door's half of the room to the other's three times or more.
    fn empty(&self, mut run: Run, dt: f32) -> (usize, usize) {
        let count = run.step(0).len();
        let (mut doors, mut halves) = (vec![None; count], vec![vec![false]; count]);
        for _ in 0..480 {
            for agent in run.step((0.25 / dt).round() as u64) {
                let (at, id) = (self.unturned(position(&agent)), agent.id as usize);
                if at.x > 12.0 {
                    doors[id].get_or_insert(at.y > 7.5);
                } else if (at.y - 7.5).abs() > 0.5 {
                    halves[id].push(at.y > 7.5);
                }
            }
            if doors.iter().all(Option::is_some) {
                halves.iter_mut().for_each(Vec::dedup);
                let upper = doors.iter().filter(|&&door| door == Some(true)).count();
                return (upper, halves.iter().filter(|visits| visits.len() > 3).count());
            }
        }
        panic!("some are still inside");
    }
}

#[test]
fn a_jam_at_one_door_sends_people_to_the_other_and_they_do_not_dither() {
    let mut scene = crowd_case("two-doors");
    assert!(Room::PLAIN.empty(Run::cpu(&scene), scene.dt).0 < 40);
    scene.routes.congestion = true;
    for seed in 0..6 {
        scene.seed = seed;
        for run in on_both(scene.clone()).take(if seed == 0 { 2 } else { 1 }) {
            let (upper, dithering) = Room::PLAIN.empty(run, scene.dt);
            println!("seed {seed}: {upper} take the far door, and {dithering} dither");
            assert!((53..=90).contains(&upper) && dithering <= 4);
        }
    }
}

#[test]
fn both_doors_are_used_at_any_angle_and_size_and_for_every_kind_of_goal() {
    let cases = [
        (0.5, 1.0, 150, "target = 'goal'"),
        (2.2, 2.0, 100, "exits = [OUT]"),
        (4.0, 0.5, 120, "target.marker = 'out'"),
    ];
    for (angle, scale, count, keys) in cases {
        let room = Room { angle, scale };
        let scene = room.scene(count, keys);
        for run in on_both(scene.clone()) {
            let (upper, dithering) = room.empty(run, scene.dt);
            println!("{keys}: {upper} take the far door, and {dithering} dither");
            assert!(upper * 10 >= count as usize * 3 && dithering <= 4);
        }
    }
}

#[test]
fn an_agent_alone_takes_the_same_way_with_congestion_and_without() {
    let mut scene = Room::PLAIN.scene(1, "target = OUT");
    let with = Run::cpu(&scene).track(0, 100);
    scene.routes.congestion = false;
    assert_eq!(with, Run::cpu(&scene).track(0, 100));
}

/// A walker whose goal is in plain sight through a lane full of people who stand.
const FULL_LANE: &str = "dt = 0.1\nmax_agents = 100\nroutes.congestion = true
    world = { size = [30, 10], edges = 'bounce' }
    obstacle = [{ type = 'box', min = [16, 3], max = [22, 4] }]
    [[group]]\nname = 'walker'\nmax_speed = 2\nagents = [{ position = [1, 1.5] }]
    steer = [{ type = 'navigate', target = [28, 1.5] }]
    [[group]]\nname = 'standing'\ncount = 90\nspawn = { type = 'grid', min = [16, 0], max = [22, 3] }";

#[test]
fn an_agent_goes_round_a_jam_although_its_goal_is_in_sight_through_it() {
    for mut run in both(FULL_LANE) {
        let track = run.track(0, 180);
        let beside = track.iter().find(|agent| agent.position[0] > 19.0).unwrap();
        assert!(beside.position[1] > 4.0, "{beside:?}");
        assert_near(position(&track[179]), [28.0, 1.5, 0.0], 0.03);
    }
}

#[test]
fn a_jam_that_has_gone_is_forgotten() {
    let mut simulation = Simulation::new(gpu(), &scene(FULL_LANE)).unwrap();
    assert_eq!(simulation.set("group.walker.max_speed=0").unwrap(), Update::Live);
    simulation.step(60).unwrap();
    let goes_round = |simulation: &Simulation| {
        let seen = simulation.inspect(0).unwrap().unwrap();
        seen.waypoint.iter().chain(&seen.path).any(|point| point[1] > 4.0)
    };
    assert!(goes_round(&simulation));
    simulation.remove(&Vec::from_iter(1..=90)).unwrap();
    simulation.step(200).unwrap();
    assert!(!goes_round(&simulation));
}

fn every_kind_of_route() -> Scene {
    scene(include_str!("scenes/routes.toml"))
}

#[test]
fn every_kind_of_route_is_verified_in_a_crowd() {
    assert_verified(&every_kind_of_route(), 120);
}

#[test]
fn a_snapshot_of_any_step_of_a_refresh_continues_with_the_same_bytes() {
    let scene = every_kind_of_route();
    let mut pairs = [Run::cpu, Run::gpu].map(|start| [start(&scene), start(&scene)]);
    let mut snapshots = Vec::new();
    for [run, resumed] in &mut pairs {
        for steps in [0, 9, 1, 1, 1, 1] {
            run.step(steps);
            resumed.resume(&run.0.snapshot().unwrap());
            run.step(10);
            resumed.step(10);
            assert!(run.saved() == resumed.saved(), "after step {}", run.0.steps_done());
        }
        snapshots.push(run.0.snapshot().unwrap());
    }
    for ([run, _], snapshot) in pairs.iter_mut().zip(snapshots.iter().rev()) {
        run.resume(snapshot);
        run.step(30);
        assert_eq!(run.counters().unreachable, 0);
    }
    let mut moved = scene;
    moved.set("group.leavers.steer.0.exits=[[20, 2]]").unwrap();
    let message = Run::cpu(&moved).0.resume(&snapshots[0]).unwrap_err().to_string();
    assert!(message.contains("other goals"), "{message}");
}

#[test]
fn goals_and_walls_may_change_in_any_step_of_a_refresh() {
    let mut scene = scene(&FULL_LANE.replace("[28, 1.5]", "'goal'"));
    let [mut first, mut second] = [(); 2].map(|()| Simulation::new(gpu(), &scene).unwrap());
    for step in 0..45 {
        first.set_goals(&[(0, [1.0, 2.0 + step as f32 % 7.0, 0.0])]).unwrap();
        first.step(1).unwrap();
    }
    first.set_goals(&[(0, [28.0, 1.5, 0.0])]).unwrap();
    first.step(6).unwrap();
    second.resume(&first.snapshot().unwrap()).unwrap();
    scene.set("obstacle.0.max=[22, 5]").unwrap();
    for simulation in [&mut first, &mut second] {
        assert_eq!(simulation.update(&scene).unwrap(), Update::Live);
        simulation.step(90).unwrap();
        assert!(simulation.agents().unwrap()[0].position[1] > 5.0);
        simulation.step(100).unwrap();
    }
    assert_eq!(first.agents().unwrap(), second.agents().unwrap());
    assert_near(position(&first.agents().unwrap()[0]), [28.0, 1.5, 0.0], 0.03);
    assert_eq!(first.set("routes.congestion=false").unwrap(), Update::NeedsRestart);
}
