//! One agent: seek, flee, wander, blending, integration and the edges of the world.

use crate::support::*;

fn one(top: &str, keys: &str) -> String {
    format!("dt = 0.1\n{top}\n[[group]]\nname = 'a'\n{keys}")
}

fn steered(steer: &str) -> String {
    one(
        "",
        &format!(
            "max_speed = 5\nagents = [{{ position = [1, 1], velocity = [1, 0] }}]\nsteer = [{steer}]"
        ),
    )
}

#[test]
fn seek_and_flee_follow_both_models() {
    for (steer, expected) in [
        ("type = 'seek', time_to_target = 1", [2.0, 4.0, 0.0]),
        ("type = 'seek'", [4.472, 8.944, 0.0]),
        ("type = 'seek', model = 'acceleration'", [6.0, 8.0, 0.0]),
        ("type = 'flee', time_to_target = 1", [-4.0, -4.0, 0.0]),
        ("type = 'flee', model = 'acceleration', radius = 5.1", [-6.0, -8.0, 0.0]),
        ("type = 'flee', radius = 4.9", [0.0; 3]),
    ] {
        assert_accelerations(&steered(&format!("{{ target = [4, 5], {steer} }}")), &[expected]);
    }
}

#[test]
fn a_target_on_the_agent_gives_no_direction() {
    let steer = "{ type = 'seek', target = [1, 1], model = 'acceleration' }";
    assert_accelerations(&steered(steer), &[[0.0; 3]]);
}

#[test]
fn blend_weights_then_clamps() {
    let parts = |x, y| {
        format!(
            "{{ type = 'seek', target = [9, 1], model = 'acceleration', weight = {x} }},
             {{ type = 'seek', target = [1, 9], model = 'acceleration', weight = {y} }}"
        )
    };
    assert_accelerations(&steered(&parts(0.3, 0.4)), &[[3.0, 4.0, 0.0]]);
    assert_accelerations(&steered(&parts(3.0, 4.0)), &[[6.0, 8.0, 0.0]]);
    let nested =
        format!("{{ type = 'blend', normalize = true, weight = 0.5, of = [{}] }}", parts(3.0, 4.0));
    assert_accelerations(&steered(&nested), &[[1.5, 2.0, 0.0]]);
}

#[test]
fn the_integrators_differ_in_which_velocity_moves_the_agent() {
    let keys = "max_speed = 50\nmax_force = 8\nmass = 4\nagents = [{ position = [0, 0] }]
        steer = [{ type = 'seek', target = [99, 0], model = 'acceleration' }]";
    for (integrator, x) in [("semi_implicit", 1.1), ("explicit", 0.9)] {
        for mut run in both(&one(&format!("integrator = '{integrator}'"), keys)) {
            let agent = run.step(10)[0];
            assert_near(position(&agent), [x, 0.0, 0.0], 1e-5);
            assert_near(velocity(&agent), [2.0, 0.0, 0.0], 1e-5);
        }
    }
}

#[test]
fn drag_decays_speed_and_a_resting_agent_keeps_its_facing() {
    let keys = "drag = 2\nagents = [{ position = [0, 0], velocity = [0, -1] }, { position = [0, 0], orientation = 2 }]";
    for mut run in both(&one("", keys)) {
        assert_near(velocity(&run.step(10)[0]), [0.0, -(-2.0_f32).exp(), 0.0], 1e-5);
        let agents = run.step(600);
        assert!((agents[0].orientation + std::f32::consts::FRAC_PI_2).abs() < 1e-5);
        assert_eq!(agents[1].orientation, 2.0);
    }
}

#[test]
fn edges_let_go_wrap_or_reflect() {
    let keys = "max_speed = 500\nagents = [{ position = [4, 0], velocity = [30, 0] }, { position = [0, 0], velocity = [0, -270] }]";
    for (edges, near, far) in [
        ("open", [7.0, 30.0], [-27.0, -270.0]),
        ("wrap", [-3.0, 30.0], [3.0, -270.0]),
        ("bounce", [3.0, -30.0], [-3.0, 270.0]),
    ] {
        let world = format!("[world]\nsize = [10, 10]\norigin = [-5, -5]\nedges = '{edges}'");
        for mut run in both(&one(&world, keys)) {
            let [a, b] = run.step(1)[..] else { panic!() };
            assert_near(vec3(a.position[0], a.velocity[0], 0.0), [near[0], near[1], 0.0], 1e-4);
            assert_near(vec3(b.position[1], b.velocity[1], 0.0), [far[0], far[1], 0.0], 1e-4);
        }
    }
}

#[test]
fn wander_spreads_headings_alike_at_30_and_120_hz() {
    for mode in ["seek", "face"] {
        let spreads = [30_u32, 120].map(|rate| {
            let toml = format!(
                "dt = {}\n[[group]]\nname = 'a'\ncount = 2000
                spawn = {{ type = 'disc', center = [0, 0], radius = 1, speed = 2, heading = 0 }}
                steer = [{{ type = 'wander', mode = '{mode}', rate = 0.3, radius = 0.4, time_to_target = 0.2 }}]",
                1.0 / f64::from(rate)
            );
            let variance = |mut run: Run| run.step(5 * u64::from(rate)).iter().map(|a| a.orientation.powi(2)).sum();
            both(&toml).map(variance).map(|sum: f32| (sum / 2000.0).sqrt()).collect::<Vec<_>>()
        });
        for (slow, fast) in spreads[0].iter().zip(&spreads[1]) {
            // Three standard errors of the ratio of two spreads from 2000 agents each.
            assert!(*slow > 0.1 && (slow / fast - 1.0).abs() < 0.067, "{mode}: {slow} and {fast}");
        }
    }
}

#[test]
fn wandering_in_a_volume_survives_flying_straight_up() {
    let keys =
        "agents = [{ position = [0, 0, 0], velocity = [0, 0, 2] }]\nsteer = [{ type = 'wander' }]";
    let toml = one("[world]\nsize = [9, 9, 9]", keys);
    assert_verified(&scene(&toml), 50);
    for mut run in both(&toml) {
        let track = run.track(0, 200);
        assert!(track.iter().all(|agent| velocity(agent).length() > 1.8));
        assert!(track.iter().any(|agent| agent.velocity[2] < 1.0));
    }
}
