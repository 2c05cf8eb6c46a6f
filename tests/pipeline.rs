//! The steering pipeline.

use crate::support::*;
use throng::{Agent, EventKind};

/// An agent at rest at the origin whose first acceleration is the velocity that it wants, 5 long.
const STARTER: &str =
    "max_speed = 5\nmax_acceleration = 100\nradius = 0.5\nagents = [{ position = [0, 0] }]";

/// A scene of `rest` and then a [`STARTER`] with a pipeline of these keys.
fn starter(rest: &str, keys: &str) -> String {
    format!(
        "dt = 0.1\n{rest}\n[[group]]\nname = 'me'\n{STARTER}
        steer = [{{ type = 'pipeline', time_to_target = 1, {keys} }}]"
    )
}

fn circle(x: f32, y: f32, radius: f32) -> String {
    format!("[[obstacle]]\ntype = 'circle'\ncenter = [{x}, {y}]\nradius = {radius}\n")
}

fn full_speed_at(angle: f32) -> [f32; 3] {
    [5.0 * angle.cos(), 5.0 * angle.sin(), 0.0]
}

fn count(run: &mut Run, steps: u64, kind: EventKind) -> usize {
    run.events(steps).iter().filter(|event| event.kind == kind).count()
}

#[test]
fn targeters_fill_position_and_velocity_and_later_ones_override() {
    let steer = |list: &str| {
        format!("{{ type = 'pipeline', time_to_target = 1, constraints = [], {list} }}")
    };
    let position = |keys| format!("targeters = [{{ type = 'position', target = {keys} }}]");
    // The prey is 4 away, which takes 0.8 s, so it is predicted at (4, 0.8).
    let led = vec3(4.0, 0.8, 0.0).normalize() * 5.0;
    assert_steering(&[
        (steer("target = [0, 100]"), [-1.0, 5.0]),
        (steer(&format!("target = [0, 100], {}", position("[0, -100]"))), [-1.0, -5.0]),
        (steer(&format!("target = [0, 100], {}", position("{ group = 'nobody' }"))), [-1.0, 5.0]),
        (steer(&position("{ agent = 0 }, max_prediction = 2")), [led.x - 1.0, led.y]),
        (steer("targeters = [{ type = 'velocity', target = { agent = 0 } }]"), [-1.0, 1.0]),
        (
            steer("target = [0, 0], targeters = [{ type = 'velocity', velocity = [3, 2] }]"),
            [2.0, 2.0],
        ),
        (steer("target = { group = 'nobody' }"), [0.0, 0.0]),
    ]);
}

#[test]
fn targeters_fill_orientation_and_rotation() {
    let targeters = [
        "{ type = 'rotation', rotation = 2 }",
        "{ type = 'face', target = [0, -9] }",
        "{ type = 'face', target = [0, -9] }, { type = 'orientation', orientation = 1 }",
    ];
    let steers = targeters.map(|list| format!("{{ type = 'pipeline', targeters = [{list}] }}"));
    for mut run in both(&cases("agents = [{ position = [0, 0] }]", steers)) {
        let agents = run.step(40);
        let found = vec3(agents[1].rotation, agents[2].orientation, agents[3].orientation);
        assert_near(found, [2.0, -std::f32::consts::FRAC_PI_2, 1.0], 1e-3);
    }
}

#[test]
fn a_path_through_the_very_centre_passes_on_the_right_in_a_plane_and_in_a_volume() {
    // Body, margin and ball add up to 3, at a distance of 5.
    let ball = circle(5.0, 0.0, 2.0).replace("circle", "sphere");
    for world in ["", "[world]\nsize = [50, 50, 50]\n"] {
        let toml = starter(&format!("{world}{ball}"), "target = [100, 0]");
        assert_accelerations(&toml, &[[4.0, -3.0, 0.0]]);
    }
}

#[test]
fn the_goal_moves_out_on_the_nearer_side() {
    let angle = (-1f32).atan2(6.0) + (3.0 / 37f32.sqrt()).asin();
    let toml = starter(&circle(6.0, -1.0, 2.0), "target = [100, 0]");
    assert_accelerations(&toml, &[full_speed_at(angle)]);
}

#[test]
fn a_detour_is_held_against_earlier_constraints_again() {
    // Only the agent blocks the direct path, and only the way past it meets the obstacle.
    let other = "[[group]]\nname = 'other'\nradius = 0.8\nagents = [{ position = [3, 0] }]\n";
    let past_agent = -(1.5f32 / 3.0).asin();
    let past_both = (-1f32).atan2(2.0) - (1.1 / 5f32.sqrt()).asin();
    for (obstacle, angle) in [(String::new(), past_agent), (circle(2.0, -1.0, 0.1), past_both)] {
        let toml = starter(&(obstacle + other), "target = [100, 0]");
        assert_accelerations(&toml, &[[0.0; 3], full_speed_at(angle)]);
    }
}

#[test]
fn decomposers_give_a_nearer_goal_and_then_the_goal_itself() {
    let path = "[path.lane]\npoints = [[0, 4], [30, 4]]";
    let keys = "target = [40, 0], decomposers = [{ type = 'path', path = 'lane', look_ahead = 3 }]";
    assert_accelerations(&starter(path, keys), &[[3.0, 4.0, 0.0]]);
    for mut run in both(&starter(path, keys).replace("time_to_target = 1,", "")) {
        assert!((run.step(40)[0].position[1] - 4.0).abs() < 0.05);
        assert_eq!(count(&mut run, 100, EventKind::Arrive), 1);
        assert_near(position(&run.step(0)[0]), [40.0, 0.0, 0.0], 0.02);
    }
}

#[test]
fn the_deadlock_behaviour_takes_over_and_is_announced_once() {
    let room = "[[obstacle]]\ntype = 'wall'\nclosed = true
        points = [[-3, -3], [3, -3], [3, 3], [-3, 3]]";
    let fallback = "deadlock = { type = 'velocity_match', velocity = [0, 0.1], weight = 0.5 }";
    let toml = starter(room, &format!("target = [20, 0], {fallback}"));
    assert_accelerations(&toml, &[[0.0, 0.5, 0.0]]);
    for mut run in both(&toml) {
        assert_eq!(count(&mut run, 1, EventKind::Deadlock), 1);
        assert_eq!(count(&mut run, 50, EventKind::Deadlock), 0);
    }
    // One path is too few to find any detour, and with no behaviour for that the agent stays.
    let toml = starter(&circle(5.0, 0.0, 2.0), "target = [20, 0], constraint_steps = 1");
    for mut run in both(&toml) {
        assert_eq!(count(&mut run, 20, EventKind::Deadlock), 1);
        assert_eq!(run.step(0)[0].position, [0.0; 3]);
    }
}

/// Checks that a pipeline with these `keys` gets from (5, 9) to (25, 10), and a blend stays behind.
fn assert_only_the_pipeline_passes(obstacles: &str, keys: &str) {
    let group = |name, steer: &str| {
        format!(
            "[[group]]\nname = '{name}'\nradius = 0.4\nagents = [{{ position = [5, 9] }}]
            steer = [{steer}]\n"
        )
    };
    let own = "constraints = [{ type = 'obstacles' }]";
    let toml = format!("obstacle = [{obstacles}]\n[world]\nsize = [30, 20]\n")
        + &group("a", &format!("{{ type = 'pipeline', target = [25, 10], {own}{keys} }}"))
        + &group("b", "{ type = 'arrive', target = [25, 10] }, { type = 'avoid_obstacles' }");
    for mut run in both(&toml) {
        let arrivals = run.events(1800).into_iter().filter(|event| event.kind == EventKind::Arrive);
        let (arrived, agents) = (arrivals.map(|event| event.id).collect::<Vec<_>>(), run.step(0));
        assert_eq!(arrived, [0], "{agents:?}");
        assert_near(position(&agents[0]), [25.0, 10.0, 0.0], 0.02);
        assert!(agents[1].position[0] < 12.0, "{:?}", agents[1]);
    }
}

#[test]
fn it_gets_through_a_narrow_gap_where_a_blend_is_stuck() {
    let posts = "{ type = 'box', min = [12, -200], max = [13, 10.5] },
        { type = 'box', min = [12, 11.45], max = [13, 200] }";
    assert_only_the_pipeline_passes(posts, "");
}

#[test]
fn it_gets_out_of_a_trap_where_a_blend_is_stuck() {
    let trap = "{ type = 'wall', points = [[4, 14], [12, 14], [12, 6], [4, 6]] }";
    assert_only_the_pipeline_passes(trap, ", decomposers = [{ type = 'route' }]");
    assert_only_the_pipeline_passes(trap, "");
}

#[test]
fn agents_that_meet_head_on_or_cross_arrive_without_touching() {
    let toml =
        "[[group]]\nname = 'all'\nsteer = [{ type = 'pipeline', target = 'goal' }]\nagents = [
        { position = [-5, 0], goal = [5, 0] }, { position = [5, 0], goal = [-5, 0] },
        { position = [0, -5], goal = [0, 5] }, { position = [0, 5], goal = [0, -5] }]";
    for mut run in both(toml) {
        let starts = run.step(0);
        for _ in 0..250 {
            let places: Vec<_> = run.step(2).iter().map(position).collect();
            for (index, place) in places.iter().enumerate() {
                assert!(places[..index].iter().all(|other| other.distance(*place) > 0.5));
            }
        }
        let is_across =
            |(start, end): (&Agent, Agent)| (position(start) + position(&end)).length() < 0.05;
        assert!(starts.iter().zip(run.step(0)).all(is_across));
    }
}

#[test]
fn the_gpu_agrees_with_the_reference_on_random_states() {
    let steers = [
        "{ type = 'pipeline', target = [9, 9], deadlock = { type = 'wander', mode = 'face' } }",
        "{ type = 'priority', of = [{ type = 'pipeline', constraint_steps = 4, targeters = [
            { type = 'position', target = { agent = 0 }, max_prediction = 1 },
            { type = 'velocity', target = { agent = 0 } }, { type = 'face', target = [1, 2] },
            { type = 'rotation', rotation = 1 }] }] }",
    ];
    let obstacles = scene(
        "obstacle = [{ type = 'sphere', center = [7, 6], radius = 1 },
            { type = 'box', min = [2, 7], max = [4, 8] }, { type = 'wall', points = [[7, 2], [9, 4]] }]
        [[group]]\nname = 'none'\ncount = 1",
    );
    for mut scene in scattered("", &steers) {
        scene.obstacle.clone_from(&obstacles.obstacle);
        assert_verified(&scene, 20);
    }
}

#[test]
fn bad_pipelines_are_refused() {
    let route = "decomposers = [{ type = 'route' }]";
    let bad = |keys: &str, phrase| refused(&starter("", keys), &[phrase]);
    bad("targeters = []", "needs `target` or `targeters`");
    bad("target = [1, 1], constraint_steps = 0", "must be positive");
    bad("target = [1, 1], constraints = [{ type = 'agent' }]", "agents");
    bad("target = [1, 1], deadlock = { type = 'seek' }", "missing key `target`");
    bad("target = [1, 1], decomposers = [{ type = 'path', path = 'lost' }]", "lost");
    bad("targeters = [{ type = 'velocity' }]", "needs `velocity` or `target`");
    bad(&format!("targeters = [{{ type = 'rotation', rotation = 1 }}], {route}"), "a position");
    bad(&format!("target = {{ group = 'me' }}, {route}"), "own group");
    let volume = starter("[world]\nsize = [9, 9, 9]", &format!("target = [1, 1], {route}"));
    refused(&volume, &["only in a plane"]);
}

#[test]
fn a_car_is_checked_along_its_turn_and_not_along_the_line() {
    // Facing +x with a radius of 4, the turn toward (0, 20) passes (4, 4), and never (0, 10).
    let deadlocks = |motor: &str, obstacle: String| {
        let toml = starter(&obstacle, "target = [0, 20], constraint_steps = 1");
        let runs = both(&format!("{toml}\nmotor = {{ {motor} }}"));
        runs.map(|mut run| count(&mut run, 1, EventKind::Deadlock)).collect::<Vec<_>>()
    };
    let car = "type = 'car', turning_radius = 4";
    assert_eq!(deadlocks(car, circle(4.0, 4.0, 0.5)), [1, 1]);
    assert_eq!(deadlocks(car, circle(0.0, 10.0, 0.5)), [0, 0]);
    assert_eq!(deadlocks("type = 'point'", circle(4.0, 4.0, 0.5)), [0, 0]);

    let toml = format!(
        "{}[[group]]\nname = 'car'\nmotor = {{ {car} }}\nmax_speed = 4
        agents = [{{ position = [0, 0] }}]\nsteer = [{{ type = 'pipeline', target = [10, 25] }}]",
        circle(6.0, 12.0, 2.0)
    );
    assert_verified(&scene(&toml), 100);
    for mut run in both(&toml) {
        assert_eq!(count(&mut run, 900, EventKind::Arrive), 1);
    }
}
