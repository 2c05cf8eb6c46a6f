//! Separation, cohesion and alignment: worked values, and what they are for.

use crate::support::*;
use throng::Agent;

fn listed(agents: &str, steer: &str) -> String {
    format!(
        "dt = 0.1\n[[group]]\nname = 'a'\nmax_speed = 50\nagents = [{agents}]\nsteer = [{steer}]\n"
    )
}

/// One agent with neighbours at 0.5 along x and 2 along y, and a stranger far away.
const TRIO: &str = "{ position = [0, 0] }, { position = [0.5, 0], velocity = [1, 0] },
    { position = [0, 2], velocity = [0, 3] }, { position = [50, 50], velocity = [1, 1] }";

#[test]
fn separation_follows_each_falloff() {
    for (keys, expected) in [
        ("strength = 2", [-4.0, -1.0, 0.0]),
        ("falloff = 'inverse_square'", [-4.0, -0.25, 0.0]),
        ("falloff = 'linear'", [-8.0, -2.0, 0.0]),
        // 20 is cut to 10 before the sum (−10, −5) is cut to 10 again.
        ("strength = 10", [-8.944, -4.472, 0.0]),
    ] {
        let steer = format!("{{ type = 'separation', radius = 2.5, {keys} }}");
        assert_accelerations(&listed(TRIO, &steer), &[expected]);
    }
}

#[test]
fn cohesion_pulls_to_the_mean_position_and_alignment_to_the_mean_velocity() {
    let cohesion = "{ type = 'cohesion', radius = 3, strength = 2 }";
    let alone = [0.0; 3];
    let pulls = [[0.5, 2.0, 0.0], [-1.0, 2.0, 0.0], [0.5, -4.0, 0.0], alone];
    assert_accelerations(&listed(TRIO, cohesion), &pulls);
    let alignment = "{ type = 'alignment', radius = 3, time_to_target = 0.5 }";
    let matches = [[1.0, 3.0, 0.0], [-2.0, 3.0, 0.0], [1.0, -6.0, 0.0], alone];
    assert_accelerations(&listed(TRIO, alignment), &matches);
}

#[test]
fn an_agent_exactly_on_the_radius_is_no_neighbour() {
    assert_accelerations(&listed(TRIO, "{ type = 'cohesion', radius = 2 }"), &[[0.5, 0.0, 0.0]]);
}

#[test]
fn the_field_of_view_is_the_whole_angle_about_the_facing() {
    let agents = "{ position = [0, 0] }, { position = [2, 1] }, { position = [1, 2] }, { position = [-1, 0] }";
    for (angle, expected) in
        [(90, [2.0, 1.0, 0.0]), (180, [1.5, 1.5, 0.0]), (360, [0.6667, 1.0, 0.0])]
    {
        let steer = format!("{{ type = 'cohesion', radius = 3, field_of_view = '{angle}deg' }}");
        assert_accelerations(&listed(agents, &steer), &[expected]);
    }
}

#[test]
fn a_behaviour_sees_its_own_group_unless_told_otherwise() {
    let others = "[[group]]\nname = 'b'\nagents = [{ position = [0, 2] }]";
    for (groups, expected) in [
        ("", [1.0, 0.0, 0.0]),
        (", groups = ['b']", [0.0, 2.0, 0.0]),
        (", groups = ['a', 'b']", [0.5, 1.0, 0.0]),
    ] {
        let steer = format!("{{ type = 'cohesion', radius = 3{groups} }}");
        let toml = listed("{ position = [0, 0] }, { position = [1, 0] }", &steer) + others;
        assert_accelerations(&toml, &[expected]);
    }
}

#[test]
fn neighbours_pull_across_the_seam() {
    let pair = listed(
        "{ position = [99, 5] }, { position = [2, 5] }",
        "{ type = 'cohesion', radius = 10 }",
    );
    let toml = pair + "[world]\nsize = [105, 105]\nedges = 'wrap'";
    assert_accelerations(&toml, &[[8.0, 0.0, 0.0], [-8.0, 0.0, 0.0]]);
}

#[test]
fn two_agents_on_one_spot_get_opposite_and_repeatable_pushes() {
    for world in ["", "[world]\nsize = [9, 9, 9]"] {
        let pair = "{ position = [3, 3] }, { position = [3, 3] }";
        let toml = listed(pair, "{ type = 'separation', radius = 1 }") + world;
        let pushed: Vec<_> = both(&toml).chain(both(&toml)).map(|mut run| run.step(1)).collect();
        for pair in &pushed {
            assert!((velocity(&pair[0]).length() - 1.0).abs() < 1e-4);
            assert_eq!(velocity(&pair[0]), -velocity(&pair[1]));
            assert_near(velocity(&pair[0]), pushed[0][0].velocity, 1e-4);
        }
        assert_eq!(pushed[..2], pushed[2..]);
    }
}

fn swarm(steer: &str) -> String {
    format!(
        "dt = 0.05\n[world]\nsize = [20, 20]\nedges = 'wrap'\n[[group]]\nname = 'a'\ncount = 300\ndrag = 0.5
        spawn = {{ type = 'disc', center = [10, 10], radius = 4, speed = 1 }}\nsteer = [{steer}]"
    )
}

#[test]
fn separation_opens_gaps() {
    let closest = |agents: &[Agent]| {
        let gaps =
            |(index, a)| agents[..index].iter().map(move |b| position(a).distance(position(b)));
        agents.iter().enumerate().flat_map(gaps).fold(f32::MAX, f32::min)
    };
    for mut run in both(&swarm("{ type = 'separation', radius = 0.8 }")) {
        assert!(closest(&run.step(0)) < 0.1);
        assert!(closest(&run.step(300)) > 0.5);
    }
}

#[test]
fn cohesion_gathers_and_alignment_agrees() {
    let spread = |agents: &[Agent]| {
        agents.iter().map(|agent| position(agent).distance(vec3(10.0, 10.0, 0.0))).sum::<f32>()
    };
    for mut run in both(&swarm("{ type = 'cohesion', radius = 9 }")) {
        assert!(spread(&run.step(0)) > 5.0 * spread(&run.step(200)));
    }
    let order =
        |agents: &[Agent]| agents.iter().map(|a| velocity(a).normalize()).sum::<Vec3>().length();
    for mut run in both(&swarm("{ type = 'alignment', radius = 6 }")) {
        assert!(order(&run.step(0)) < 0.2 * 300.0);
        assert!(order(&run.step(60)) > 0.95 * 300.0);
    }
}
