//! `avoid_agents` and `queue`.

use crate::support::*;
use std::collections::HashSet;
use throng::Scene;

/// An agent at the origin moving at 2 along x, and others as `[x, y, vx, vy]`.
fn among(others: &[[f32; 4]], steer: &str) -> String {
    let listed = |[x, y, vx, vy]: &[f32; 4]| {
        format!(", {{ position = [{x}, {y}], velocity = [{vx}, {vy}] }}")
    };
    format!(
        "dt = 0.1\n[[group]]\nname = 'a'\nmax_speed = 50\nsteer = [{{ {steer} }}]
        agents = [{{ position = [0, 0], velocity = [2, 0] }}{}]",
        others.iter().map(listed).collect::<String>()
    )
}

const AVOID: &str = "type = 'avoid_agents'";

#[test]
fn nobody_is_avoided_who_keeps_pace_recedes_passes_wide_or_is_too_far_off_in_time() {
    for other in
        [[3.0, 0.0, 2.0, 0.0], [1.0, 0.0, 3.0, 0.0], [3.0, 0.61, -2.0, 0.0], [4.5, 0.0, 1.0, 0.0]]
    {
        assert_accelerations(&among(&[other], AVOID), &[[0.0; 3], [0.0; 3]]);
    }
}

#[test]
fn the_soonest_collision_is_evaded_sideways_and_by_speed() {
    // The nearer one is met in 2 s and the further one in 1 s, passing on the right.
    assert_accelerations(
        &among(&[[2.0, 0.2, 1.0, 0.0], [4.0, -0.2, -2.0, 0.0]], AVOID),
        &[[0.0, 10.0, 0.0]],
    );
    // The other gets to the crossing first: this agent passes behind, and the other hurries on.
    let apart = 50.0_f32.sqrt();
    assert_accelerations(
        &among(&[[2.0, -1.8, 0.0, 2.0]], AVOID),
        &[[-apart, -apart, 0.0], [apart, apart, 0.0]],
    );
}

#[test]
fn head_on_both_go_right_and_touching_both_go_apart() {
    assert_accelerations(
        &among(&[[3.0, 0.0, -2.0, 0.0]], AVOID),
        &[[0.0, -10.0, 0.0], [0.0, 10.0, 0.0]],
    );
    assert_accelerations(
        &among(&[[0.24, 0.32, 2.0, 0.0]], AVOID),
        &[[-6.0, -8.0, 0.0], [6.0, 8.0, 0.0]],
    );
    let vertical = "dt = 0.1\n[world]\nsize = [9, 9, 9]\n[[group]]\nname = 'a'\nmax_speed = 9\nsteer = [{ type = 'avoid_agents' }]
        agents = [{ position = [0, 0, 0], velocity = [0, 0, 1] }, { position = [0, 0, 3], velocity = [0, 0, -1] }]";
    assert_accelerations(vertical, &[[0.0, 10.0, 0.0], [0.0, -10.0, 0.0]]);
}

#[test]
fn the_cone_evades_the_nearest_or_the_mean_of_those_inside_it() {
    let others = [[2.0, 0.5, 0.0, 4.0], [4.0, -1.5, 0.0, -8.0], [0.0, 1.0, 0.0, 0.0]];
    let cone = format!("{AVOID}, method = 'cone'");
    assert_accelerations(&among(&others, &cone), &[[-8.0, -6.0, 0.0]]);
    assert_accelerations(
        &among(&others, &format!("{cone}, evade = 'mean'")),
        &[[-9.4868, 3.1623, 0.0]],
    );
}

#[test]
fn queue_brakes_only_for_the_slower_ahead_in_its_lane() {
    let queue = "type = 'queue', time_to_target = 0.5";
    for (other, braking) in [
        ([1.5, 0.3, 0.5, 0.0], -3.0),
        ([1.5, 0.0, -9.0, 0.0], -4.0),
        ([1.5, 0.0, 3.0, 0.0], 0.0),
        ([1.5, 0.7, 0.0, 0.0], 0.0),
        ([-1.0, 0.0, 0.0, 0.0], 0.0),
    ] {
        assert_accelerations(&among(&[other], queue), &[[braking, 0.0, 0.0]]);
    }
}

/// How often two agents come into contact, once agents that spawned touching have had time to part.
fn collisions(mut run: Run, contact: f32) -> usize {
    run.step(60);
    let (mut touching, mut count) = (None::<HashSet<_>>, 0);
    for _ in 0..150 {
        let agents = run.step(4);
        let pairs = (0..agents.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let touch = |&(a, b): &(usize, usize)| {
            position(&agents[a]).distance(position(&agents[b])) < contact
        };
        let now: HashSet<_> = pairs.filter(touch).collect();
        count += touching.map_or(0, |before| now.difference(&before).count());
        touching = Some(now);
    }
    count
}

#[test]
fn avoidance_cuts_the_collisions_of_crossing_streams_tenfold() {
    let off = ["group.0.steer.avoid_agents.weight=0", "group.1.steer.avoid_agents.weight=0"];
    let without = collisions(Run::cpu(&Scene::open("crossing", &off).unwrap()), 0.5);
    assert!(without > 100, "{without}");
    for run in on_both(Scene::bundled("crossing").unwrap()) {
        let with = collisions(run, 0.5);
        assert!(with * 10 <= without, "{with} against {without}");
    }
}

#[test]
fn a_queueing_agent_stays_behind_the_slow_one() {
    let toml = "[[group]]\nname = 'fast'\nmax_speed = 4\nagents = [{ position = [0, 0] }]\nsteer = [{ type = 'priority', of = [
        { type = 'queue', groups = ['slow'] }, { type = 'seek', target = [99, 0], time_to_target = 1 }] }]
        [[group]]\nname = 'slow'\nagents = [{ position = [5, 0], velocity = [1, 0] }]";
    for mut run in both(toml) {
        let agents = run.step(900);
        assert!(
            (1.0..2.0).contains(&(agents[1].position[0] - agents[0].position[0])),
            "{agents:?}"
        );
    }
}

#[test]
fn every_method_agrees_with_the_reference_in_mixed_crowds_and_heaps() {
    for size in ["[14, 14]", "[7, 7, 7]"] {
        let group = |(index, steer)| {
            format!(
                "[[group]]\nname = '{index}'\ncount = 60\nradius = [0.1, 0.4]\nsteer = [{{ {steer} }}]
                spawn = {{ type = 'ball', center = [3, 3], radius = {}, speed = [0, 2] }}\n",
                if index == 0 { 0 } else { 6 }
            )
        };
        let cone = "type = 'avoid_agents', method = 'cone'";
        let steers = [AVOID, AVOID, cone, &format!("{cone}, evade = 'mean'"), "type = 'queue'"];
        let groups: String = steers.into_iter().enumerate().map(group).collect();
        assert_verified(&scene(&format!("[world]\nsize = {size}\nedges = 'wrap'\n{groups}")), 30);
    }
}

/// Checks that everyone is at rest from 30 s to 34 s, apart, and within `radius` of [20, 10].
#[track_caller]
fn assert_gathers(mut run: Run, scene: &Scene, radius: f32) {
    let second = (1.0 / scene.dt).round() as u64;
    run.step(30 * second);
    for _ in 0..8 {
        let agents = run.step(second / 2);
        for (index, agent) in agents.iter().enumerate() {
            assert!(velocity(agent).length() < 0.02, "{agent:?}");
            assert!(position(agent).distance(vec3(20.0, 10.0, 0.0)) < radius, "{agent:?}");
            let gaps =
                agents[..index].iter().map(|other| position(other).distance(position(agent)));
            assert!(gaps.fold(f32::MAX, f32::min) > 2.0 * scene.group[0].radius.max - 0.01);
        }
    }
    assert!(run.counters().arrived > 0);
}

#[test]
fn a_group_that_dodges_comes_to_rest_in_its_meeting_area() {
    let mut scene = crowd_case("idle-jiggle");
    for seed in 0..6 {
        scene.seed = seed;
        assert_gathers(Run::cpu(&scene), &scene, 5.0);
    }
    assert_gathers(Run::gpu(&scene), &scene, 5.0);
}

/// Agents that gather at [20, 10], with `keys` for their group.
fn gathering(combinator: &str, target_radius: f32, dt: f32, keys: &str) -> Scene {
    scene(&format!(
        "dt = {dt}\n[[group]]\nname = 'a'\n{keys}
        spawn = {{ type = 'grid', min = [0, 5], max = [10, 15], jitter = 0.1 }}
        steer = [{{ type = '{combinator}', of = [{{ type = 'avoid_agents' }},
            {{ type = 'arrive', target = [20, 10], target_radius = {target_radius} }}] }}]"
    ))
}

#[test]
fn dodging_agents_come_to_rest_round_a_target_that_is_too_small_for_them() {
    for combinator in ["priority", "blend"] {
        for (keys, target_radius, dt, radius) in [
            ("count = 2", 0.01, 0.02, 1.2),
            ("count = 9", 0.01, 0.02, 2.5),
            ("count = 50", 0.01, 0.02, 5.5),
            ("count = 50", 0.01, 0.1, 5.5),
            ("count = 100", 2.0, 0.05, 7.5),
            ("count = 30\nradius = 0.5\nmax_speed = 4", 1.0, 0.05, 8.5),
            ("count = 30\nmotor = { type = 'kinematic' }", 0.5, 0.05, 5.0),
        ] {
            println!("{combinator}, {keys}, {target_radius}, {dt}");
            let scene = gathering(combinator, target_radius, dt, keys);
            assert_gathers(Run::cpu(&scene), &scene, radius);
        }
    }
    let scene = gathering("blend", 0.01, 0.05, "count = 40");
    assert_gathers(Run::gpu(&scene), &scene, 5.0);
    assert_verified(&gathering("priority", 0.01, 0.05, "count = 40"), 300);
}

#[test]
fn a_dodging_agent_passes_those_who_stand_before_a_free_target() {
    let toml = "dt = 0.05\n[[group]]\nname = 'a'
        steer = [{ type = 'priority', of = [{ type = 'avoid_agents' }, { type = 'arrive', target = 'goal' }] }]
        agents = [{ position = [0, 0], goal = [2, 0] }, { position = [0.8, 0], goal = [0.8, 0] },
            { position = [2, 1.2], goal = [2, 1.2] }, { position = [2, -1.2], goal = [2, -1.2] }]";
    for mut run in both(toml) {
        assert_near(position(&run.step(200)[0]), [2.0, 0.0, 0.0], 0.02);
    }
}
