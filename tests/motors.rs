//! Motors that are bound to their facing: filter, human, car and flyer.

use crate::support::*;
use std::f32::consts::{PI, TAU};
use throng::Agent;

const DT: f32 = 0.05;
const CARS: [&str; 2] =
    ["type = 'car', turning_radius = 2", "type = 'car', turning_radius = 2, mode = 'actions'"];
const FLYER: &str = "type = 'flyer', min_speed = 2, max_turn = 1";
const ALL: [&str; 5] = [CARS[0], CARS[1], FLYER, "type = 'human'", "type = 'filter'"];

fn group(name: usize, motor: &str, keys: &str, steer: &str) -> String {
    format!("[[group]]\nname = 'g{name}'\nmotor = {{ {motor} }}\n{keys}\nsteer = [{steer}]\n")
}

/// One group for each motor, with a top speed of 4.
fn fleet(head: &str, motors: &[&str], keys: &str, steer: &str) -> String {
    let keys = format!("max_speed = 4\n{keys}");
    let groups = motors.iter().enumerate().map(|(name, motor)| group(name, motor, &keys, steer));
    format!("dt = {DT}\n{head}\n{}", groups.collect::<String>())
}

/// Agents at the origin that face +x, with goals all round, near and far, at rest and at speed.
fn compass() -> (String, Vec<Vec3>) {
    let (mut agents, mut goals) = (String::new(), Vec::new());
    for (speed, distance) in
        [0, 4].into_iter().flat_map(|v| [0.6, 1.5, 3.0, 7.0, 20.0].map(|d| (v, d)))
    {
        for point in 0..16 {
            let (y, x) = (point as f32 * TAU / 16.0).sin_cos();
            let [x, y] = [x, y].map(|part| (part * distance * 1e3).round() / 1e3);
            agents +=
                &format!("{{ position = [0, 0], velocity = [{speed}, 0], goal = [{x}, {y}] }},");
            goals.push(vec3(x, y, 0.0));
        }
    }
    (format!("agents = [{agents}]"), goals)
}

fn facing(agent: &Agent) -> Vec3 {
    vec3(agent.orientation.cos(), agent.orientation.sin(), 0.0)
}

fn turn(before: &Agent, after: &Agent) -> f32 {
    ((after.orientation - before.orientation + PI).rem_euclid(TAU) - PI).abs()
}

/// Runs a fleet of [`ALL`], or of the first few, and checks each step against its motor's limits.
fn drive(run: &mut Run, steps: usize, mut watch: impl FnMut(&Agent, &Agent)) -> Vec<Agent> {
    let mut last = run.step(1);
    for _ in 0..steps {
        let next = run.step(1);
        for (before, after) in last.iter().zip(&next) {
            let (v, covered) = (velocity(after), position(before).distance(position(after)));
            let slide = v.cross(facing(after)).z.abs();
            let is_legal = match after.group {
                0 | 1 => slide < 1e-4 && turn(before, after) <= covered / 2.0 + 2e-5,
                2 => {
                    let climbs_gently = v.z.abs() <= 0.5 * v.length() + 1e-4;
                    let flies = v.length() > 2.0 - 1e-4 && v.dot(facing(after)) > 0.0;
                    flies && climbs_gently && slide < 1e-4 && turn(before, after) <= DT + 1e-5
                }
                3 => slide < 2.0 + 1e-4,
                _ => slide < 1e-4,
            };
            assert!(is_legal && v.length() < 4.0 + 1e-4, "{before:?}\n{after:?}");
            watch(before, after);
        }
        last = next;
    }
    last
}

#[test]
fn every_motor_reaches_targets_all_round_within_its_limits() {
    let (agents, goals) = compass();
    for steer in ["type = 'seek'", "type = 'seek', model = 'acceleration'", "type = 'arrive'"] {
        let steers = format!("{{ {steer}, target = 'goal' }}");
        for mut run in both(&fleet("", &ALL, &agents, &steers)) {
            let gap =
                |agent: &Agent| position(agent).distance(goals[agent.id as usize % goals.len()]);
            let mut nearest = vec![f32::MAX; goals.len() * ALL.len()];
            let last = drive(&mut run, 400, |_, agent| {
                nearest[agent.id as usize] = nearest[agent.id as usize].min(gap(agent));
            });
            let failed = |agent: &&Agent| {
                let rests = gap(agent) < 0.25 && velocity(agent).length() < 0.01;
                let must_rest = steer.contains("arrive") && agent.group != 2;
                nearest[agent.id as usize] > 0.25 || (must_rest && !rests)
            };
            let failures = Vec::from_iter(
                last.iter()
                    .filter(failed)
                    .map(|agent| (agent.group, agent.id as usize % goals.len(), gap(agent))),
            );
            assert!(failures.is_empty(), "{steer}: {} {failures:?}", failures.len());
        }
    }
}

#[test]
fn a_car_needs_no_keys_and_no_reverse_gear() {
    let (agents, goals) = compass();
    let motors = ["", ", reverse_speed = 0", ", reverse_speed = 0, mode = 'actions'"];
    let steer = "{ type = 'arrive', target = 'goal' }";
    let groups = (0..3).map(|n| group(n, &format!("type = 'car'{}", motors[n]), &agents, steer));
    for mut run in both(&groups.collect::<String>()) {
        for (agent, goal) in run.step(1200).iter().zip(goals.iter().cycle()) {
            assert!(position(agent).distance(*goal) < 0.25, "{agent:?} for {goal}");
        }
    }
}

#[test]
fn first_steps_match_worked_values() {
    // The motor, the speed along +x, the target, and then the speed and rotation after a step.
    let rows = [
        (CARS[0], 0, "[9, 0]", 0.5, 0.0),
        (CARS[0], 0, "[-5, 0]", -0.5, 0.0),
        (CARS[1], 0, "[9, 0]", 0.5, 0.0),
        // Speed over radius, then grip over speed while braking toward √(10 × 0.4).
        (CARS[0], 4, "[0, -9]", 4.0, -2.0),
        (CARS[1], 4, "[1, 9]", 4.0, 2.0),
        ("type = 'car', turning_radius = 0.4", 4, "[0, 9]", 3.5, 10.0 / 3.5),
        // Inside the turning circle: backs away, nose swinging left.
        (CARS[0], 0, "[0, 1]", -0.5, 0.25),
        (FLYER, 0, "[0, 90]", 2.5, 1.0),
        (FLYER, 2, "[0, 1]", 2.0, 0.0),
        ("type = 'human'", 0, "[0, 9]", 0.0, TAU),
        ("type = 'human'", 4, "[-9, 1]", 3.5, 10.0 / 3.5),
        ("type = 'filter'", 0, "[0, -9]", 0.0, -TAU),
    ];
    let groups = rows.iter().enumerate().map(|(name, (motor, speed, target, ..))| {
        let keys =
            format!("max_speed = 4\nagents = [{{ position = [0, 0], velocity = [{speed}, 0] }}]");
        group(name, motor, &keys, &format!("{{ type = 'seek', target = {target} }}"))
    });
    for mut run in both(&format!("dt = {DT}\n{}", groups.collect::<String>())) {
        for (agent, row) in run.step(1).iter().zip(rows) {
            let found = vec3(velocity(agent).dot(facing(agent)), agent.rotation, agent.orientation);
            assert!(found.abs_diff_eq(vec3(row.3, row.4, row.4 * DT), 1e-4), "{row:?}: {found}");
        }
    }
}

#[test]
fn a_human_turns_before_a_long_walk_and_steps_straight_to_what_is_near() {
    let agents = "agents = [{ position = [0, 0], goal = [-10, 0] },
        { position = [0, 0], goal = [-1, 0] }, { position = [0, 0], goal = [0, 1] }]";
    for mut run in both(&fleet("", &ALL[3..4], agents, "{ type = 'arrive', target = 'goal' }")) {
        let steps = Vec::from_iter((0..120).map(|_| run.step(1)));
        for agents in &steps {
            let faces_its_way = facing(&agents[0]).x < -0.98;
            assert!(faces_its_way || position(&agents[0]) == Vec3::ZERO, "{:?}", agents[0]);
            assert!(agents[1].orientation == 0.0 && agents[1].position[1].abs() < 1e-5);
            assert!(agents[2].orientation == 0.0 && agents[2].position[0].abs() < 1e-5);
        }
        for (agent, goal) in
            steps[119].iter().zip([[-10.0, 0.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])
        {
            assert_near(position(agent), goal, 0.11);
        }
    }
}

#[test]
fn a_flyer_spirals_up_to_a_target_overhead() {
    let (world, keys) = ("[world]\nsize = [50, 50, 50]", "agents = [{ position = [9, 9, 5] }]");
    for mut run in both(&fleet(world, &ALL[..3], keys, "{ type = 'seek', target = [9, 9, 25] }")) {
        let mut nearest = f32::MAX;
        drive(&mut run, 700, |_, agent| {
            nearest = nearest.min(position(agent).distance(vec3(9.0, 9.0, 25.0)))
        });
        assert!(nearest < 0.3, "{nearest}");
    }
}

const ARENA: &str = "[world]\nsize = [40, 40]\nedges = 'bounce'
    [[obstacle]]\ntype = 'box'\nmin = [17, 17]\nmax = [23, 23]
    [path.ring]\npoints = [[8, 8], [32, 8], [32, 32], [8, 32]]\nclosed = true";
const STEERS: [&str; 5] = [
    "{ type = 'wander' }",
    "{ type = 'wander', mode = 'face' }",
    "{ type = 'separation', radius = 1 }, { type = 'cohesion', radius = 4 },
     { type = 'alignment', radius = 4, weight = 0.3 }, { type = 'wander' }",
    "{ type = 'follow_path', path = 'ring', look_ahead = 3 }",
    "{ type = 'priority', of = [{ type = 'avoid_obstacles' }, { type = 'wander' }] }",
];

#[test]
fn any_behaviour_keeps_every_motor_going_among_walls() {
    for (seed, steer) in STEERS.into_iter().enumerate() {
        for mut run in both(&fleet(&format!("seed = {seed}\n{ARENA}"), &ALL, "count = 12", steer)) {
            let mut covered = [0.0; 5];
            let last = drive(&mut run, 400, |before, after| {
                covered[after.group as usize] += position(before).distance(position(after)) / 12.0;
            });
            assert!(covered.iter().all(|&way| way > 25.0), "{steer}: {covered:?}");
            for agent in last.iter().filter(|_| steer.contains("follow_path")) {
                let off_ring = (position(agent) - vec3(20.0, 20.0, 0.0)).abs().max_element() - 12.0;
                assert!(off_ring.abs() < 2.5, "{agent:?}");
            }
        }
    }
}

#[test]
fn limits_hold_under_avoidance_and_with_either_integrator() {
    let keys = "count = 20\navoidance = { type = 'orca', radius = 4 }";
    for integrator in ["semi_implicit", "explicit"] {
        let toml = fleet(&format!("integrator = '{integrator}'\n{ARENA}"), &ALL, keys, STEERS[0]);
        both(&toml).for_each(|mut run| drop(drive(&mut run, 200, |_, _| ())));
        assert_verified(&scene(&toml), 100);
    }
}

#[test]
fn two_that_meet_head_on_pass_without_touching() {
    let keys = "avoidance = { type = 'orca', radius = 10 }\nradius = 0.5
        agents = [{ position = [0, 0], goal = [20, 0] }, { position = [20, 0], orientation = 3.14, goal = [0, 0] }]";
    for motor in ALL {
        for mut run in both(&fleet("", &[motor], keys, "{ type = 'seek', target = 'goal' }")) {
            let steps = Vec::from_iter((0..120).map(|_| run.step(1)));
            let gaps = steps.iter().map(|pair| position(&pair[0]).distance(position(&pair[1])));
            let least = gaps.fold(f32::MAX, f32::min);
            assert!(
                least > 0.98 && steps.iter().any(|pair| pair[0].position[0] > 18.0),
                "{motor}: {least}"
            );
        }
    }
}

#[test]
fn a_car_backs_off_a_wall_that_it_meets_square_on() {
    let keys = "agents = [{ position = [16.7, 20] }]";
    for mut run in both(&fleet(ARENA, &CARS, keys, "{ type = 'arrive', target = [15, 32] }")) {
        for agent in drive(&mut run, 300, |_, _| ()) {
            assert_near(position(&agent), [15.0, 32.0, 0.0], 0.25);
        }
    }
}

#[test]
fn the_gpu_agrees_with_the_reference() {
    let steers = [
        "{ type = 'seek', target = [4, 0] }",
        "{ type = 'arrive', target = [1, 1] }, { type = 'face', target = [0, 9] }",
        "{ type = 'pursue', target = { group = 'prey' } }, { type = 'separation', radius = 1 }",
        "{ type = 'wander' }",
    ];
    for motor in [CARS[0], CARS[1], "type = 'flyer'", ALL[3], "type = 'filter', sideways = 0.3"] {
        println!("{motor}");
        for scene in scattered(&format!("motor = {{ {motor} }}"), &steers) {
            assert_verified(&scene, 20);
        }
    }
}

#[test]
fn impossible_motors_are_refused() {
    for (motor, phrase) in [
        ("type = 'car', turning_radius = 0", "turning_radius"),
        ("type = 'car', rear_arc = 60", "from 0° to 180°"),
        ("type = 'flyer', min_speed = 5", "`max_speed` is only 4"),
        ("type = 'flyer', max_climb = '90deg'", "from 0° to 85°"),
    ] {
        refused(&fleet("", &[motor], "count = 1", ""), &[phrase]);
    }
}

#[test]
fn bodies_coast_in_the_air() {
    let ledge = "[[platform]]\nmin = [0, 0]\nmax = [5, 5]\nheight = 20";
    let keys = "agents = [{ position = [4.9, 2], velocity = [4, 0] }]";
    for mut run in both(&fleet(ledge, &ALL, keys, "{ type = 'seek', target = [5, 50] }")) {
        for (early, late) in run.step(2).iter().zip(run.step(20)) {
            assert_eq!(early.velocity[..2], late.velocity[..2]);
            assert!(early.orientation == late.orientation && late.velocity[2] < -9.0);
        }
    }
}
