//! Where agents start, and scenes built or scaled in Rust.

use crate::support::*;
use throng::scene::{Behaviour, Group, Seek, Start, Target};
use throng::{Agent, Scene};

fn spawned(size: &str, spawn: &str) -> Vec<Agent> {
    let toml = format!("[world]\nsize = {size}\n[[group]]\nname = 'a'\ncount = 4000\n{spawn}");
    let sides: Vec<_> = both(&toml).map(|mut run| run.step(0)).collect();
    assert_eq!(sides[0], sides[1]);
    sides[0].clone()
}

fn share(agents: &[Agent], test: impl Fn(Vec3) -> bool) -> f32 {
    agents.iter().filter(|agent| test(position(agent))).count() as f32 / agents.len() as f32
}

#[test]
fn round_regions_are_filled_evenly() {
    for (size, region, inner, within_three) in [
        ("[9, 9]", "type = 'disc'", 0.0, 9.0 / 16.0),
        ("[9, 9]", "type = 'ring', inner_radius = 2", 2.0, 5.0 / 12.0),
        ("[9, 9]", "type = 'ring'", 3.999, 0.0),
        ("[9, 9, 9]", "type = 'ball'", 0.0, 27.0 / 64.0),
    ] {
        let agents = spawned(size, &format!("spawn = {{ {region}, center = [1, 2], radius = 4 }}"));
        let distance = |at: Vec3| at.distance(vec3(1.0, 2.0, 0.0));
        assert_eq!(share(&agents, |at| (inner..4.001).contains(&distance(at))), 1.0, "{region}");
        assert!((share(&agents, |at| distance(at) < 3.0) - within_three).abs() < 0.03, "{region}");
        assert!((share(&agents, |at| at.x < 1.0 && at.y < 2.0) - 0.25).abs() < 0.03, "{region}");
    }
}

#[test]
fn a_box_gives_its_speed_in_every_direction_and_no_spawn_fills_the_world() {
    let agents =
        spawned("[9, 9]", "spawn = { type = 'box', min = [1, 2], max = [3, 6], speed = 1.5 }");
    assert_eq!(
        share(&agents, |at| (1.0..=3.0).contains(&at.x) && (2.0..=6.0).contains(&at.y)),
        1.0
    );
    assert!(agents.iter().all(|agent| (velocity(agent).length() - 1.5).abs() < 1e-5));
    assert!(agents.iter().map(velocity).sum::<Vec3>().length() < 0.05 * 1.5 * 4000.0);
    let everywhere = spawned("[8, 8, 8]", "");
    assert!((share(&everywhere, |at| at.min_element() > 4.0) - 0.125).abs() < 0.02);
}

#[test]
fn ids_follow_the_order_of_the_file() {
    let toml = "[[group]]\nname = 'a'\ncount = 2\n[[group]]\nname = 'none'\ncount = 0
        [[group]]\nname = 'b'\nagents = [{ position = [7, 8] }]\nsteer = [{ type = 'cohesion', radius = 1 }]";
    for mut run in both(toml) {
        let agents = run.step(3);
        assert_eq!(
            agents.iter().map(|a| (a.id, a.group)).collect::<Vec<_>>(),
            [(0, 0), (1, 0), (2, 2)]
        );
        assert_eq!(agents[2].position, [7.0, 8.0, 0.0]);
    }
}

#[test]
fn a_scene_built_in_rust_runs_like_its_toml_and_is_checked_too() {
    let mut group = Group::new("a");
    group.agents = Some(vec![Start::new([1.0, 2.0])]);
    group.steer = vec![Behaviour::new(Seek::new(Target::point([5.0, 5.0])))];
    let mut built = Scene::new();
    built.group.push(group);
    let toml = "[[group]]\nname = 'a'\nagents = [{ position = [1, 2] }]\nsteer = [{ type = 'seek', target = [5, 5] }]";
    assert_eq!(Run::gpu(&built).step(20), Run::gpu(&scene(toml)).step(20));

    built.group[0].steer[0].weight = f32::NAN;
    let message = built.check().unwrap_err().to_string();
    assert!(message.contains("group.0.steer.0.weight") && message.contains("finite"), "{message}");
}

#[test]
fn scaling_keeps_the_density() {
    for (name, dimensions) in [("flock", 2), ("murmuration", 3)] {
        let scene = Scene::bundled(name).unwrap();
        let density = |scene: &Scene| {
            scene.check().unwrap() as f32 / scene.world.size.0[..dimensions].iter().product::<f32>()
        };
        let scaled = scene.scaled(1234).unwrap();
        assert_eq!(scaled.check().unwrap(), 1234);
        assert!((density(&scaled) / density(&scene) - 1.0).abs() < 1e-4);
    }
}
