//! The motor with no inertia.

use crate::support::*;

const KINEMATIC: &str = "motor = { type = 'kinematic' }";

#[test]
fn the_wanted_velocity_is_taken_at_once_and_blends_add_velocities() {
    let rows = [
        ("{ type = 'seek', target = [3e5, 4e5] }", [3.0, 4.0]),
        ("{ type = 'seek', target = [3e5, 4e5], model = 'acceleration' }", [3.0, 4.0]),
        ("{ type = 'seek', target = [3e5, 4e5], weight = 0.5 }", [1.5, 2.0]),
        ("{ type = 'flee', target = [3, 4] }", [-3.0, -4.0]),
        ("{ type = 'flee', target = [3, 4], radius = 1 }", [0.0, 0.0]),
        ("{ type = 'velocity_match', velocity = [0, -2] }", [0.0, -2.0]),
        (
            "{ type = 'seek', target = [1e6, 0], weight = 3 }, { type = 'seek', target = [0, 1e6], weight = 4 }",
            [3.0, 4.0],
        ),
    ];
    let keys = format!("{KINEMATIC}\nmax_acceleration = 0.01\n{RUNNER}");
    for mut run in both(&cases(&keys, rows.map(|(steer, _)| steer))) {
        for _ in 0..3 {
            let agents = run.step(1);
            assert_eq!(agents[0].velocity, [0.0, 1.0, 0.0], "the prey keeps its own motor");
            for (agent, (_, [x, y])) in agents[1..].iter().zip(rows) {
                assert_near(velocity(agent), [x, y, 0.0], 1e-4);
            }
        }
    }
}

#[test]
fn arriving_and_turning_stop_without_overshooting() {
    let steer = "{ type = 'arrive', target = [10.2, 0] }, { type = 'align', orientation = 2 }";
    let keys = format!("{KINEMATIC}\nmax_acceleration = 0\nmax_rotation = 3\n{RUNNER}");
    for integrator in ["semi_implicit", "explicit"] {
        for mut run in both(&format!("integrator = '{integrator}'\n{}", cases(&keys, [steer]))) {
            let track = run.track(1, 30);
            assert_eq!((track[0].velocity[0], track[0].rotation), (5.0, 3.0));
            assert!(track.iter().all(|a| a.position[0] < 10.2001 && a.orientation < 2.0001));
            assert_near(position(&track[29]), [10.2, 0.0, 0.0], 0.01);
            assert!(track[29].velocity == [0.0; 3] && (track[29].orientation - 2.0).abs() < 1e-4);
        }
    }
}

#[test]
fn wandering_keeps_full_speed_and_spreads_alike_at_30_and_120_hz() {
    let spreads = [30_u32, 120].map(|rate| {
        let toml = format!(
            "dt = {}\n[[group]]\nname = 'a'\ncount = 2000\n{KINEMATIC}
            spawn = {{ type = 'disc', center = [0, 0], radius = 1, heading = 0 }}
            steer = [{{ type = 'wander', rate = 0.3, radius = 0.4, time_to_target = 0.2 }}]",
            1.0 / f64::from(rate)
        );
        let spread = |mut run: Run| {
            let agents = run.step(5 * u64::from(rate));
            assert!(agents.iter().all(|agent| (velocity(agent).length() - 2.0).abs() < 1e-4));
            (agents.iter().map(|agent| agent.orientation.powi(2)).sum::<f32>() / 2000.0).sqrt()
        };
        both(&toml).map(spread).collect::<Vec<_>>()
    });
    for (slow, fast) in spreads[0].iter().zip(&spreads[1]) {
        // Three standard errors of the ratio of two spreads from 2000 agents each.
        assert!(*slow > 0.1 && (slow / fast - 1.0).abs() < 0.067, "{slow} and {fast}");
    }
}

#[test]
fn the_gpu_agrees_with_the_reference_on_random_states() {
    let steers = [
        "{ type = 'wander' }, { type = 'seek', target = [4, 4], weight = 0.3 }",
        "{ type = 'wander', mode = 'face' }",
        "{ type = 'arrive', target = { agent = 0 } }, { type = 'face', target = [1, 1] }",
        "{ type = 'follow_leader', target = { agent = 0 }, slow_radius = 2 }",
    ];
    for scene in scattered(KINEMATIC, &steers) {
        assert_verified(&scene, 40);
    }
}

#[test]
fn an_unknown_motor_gets_the_nearest_name() {
    refused(&cases("count = 1\nmotor = { type = 'kinematc' }", [""]), &["motor", "`kinematic`"]);
}
