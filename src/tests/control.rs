//! What live changes cost, and that they leave nothing of the old scene behind.

use super::gpu;
use crate::compile::Plan;
use crate::gpu::passes;
use crate::gpu::runtime::{CREATED, UPLOADS};
use crate::render::Offscreen;
use crate::{Scene, Simulation, Update};

#[test]
fn a_live_change_continues_as_a_fresh_simulation_would() {
    let cases: [(&str, &[&str]); 3] = [
        (
            "flock",
            &["group.0.steer.cohesion.radius=0.4", "group.0.steer.alignment.radius=9", "dt=0.03"],
        ),
        ("boulders", &["obstacle.0.count=40", "group.0.max_speed=7", "group.0.radius=0.4"]),
        ("army", &["formation.0.pattern.spacing=2", "dt=0.03"]),
    ];
    for (name, settings) in cases {
        let scene = Scene::bundled(name).unwrap().scaled(3000).unwrap();
        let mut live = Simulation::new(gpu(), &scene).unwrap();
        for setting in settings {
            live.step(3).unwrap();
            assert_eq!(live.set(setting).unwrap(), Update::Live, "{name}: {setting}");
        }
        let mut fresh = Simulation::new(gpu(), live.scene()).unwrap();
        fresh.restore(&live.state().unwrap()).unwrap();
        live.step(10).unwrap();
        fresh.step(10).unwrap();
        assert!(live.state().unwrap() == fresh.state().unwrap(), "{name}");
        assert_eq!(live.memory_bytes(), fresh.memory_bytes());
    }
}

#[test]
fn changing_a_number_builds_no_pipeline_and_a_step_allocates_nothing() {
    let scene = Scene::parse(
        "world.size = [30, 30]
        view.trails = 1
        obstacle = [{ type = 'circle', center = [15, 15], radius = 3 }]
        [[group]]
        name = 'a'
        count = 3000
        goal = [2, 2]
        steer = [{ type = 'navigate', target = 'goal' }, { type = 'separation', radius = 1 }]",
    );
    let mut simulation = Simulation::new(gpu(), &scene.unwrap()).unwrap();
    let mut offscreen = Offscreen::new(&simulation, [32, 32]).unwrap();
    let built = UPLOADS.get();
    assert!(built > 0);
    for setting in [
        "group.a.steer.separation.radius=0.2",
        "group.a.radius=0.3",
        "group.a.goal=[28, 28]",
        "obstacle.0.center=[10, 12]",
        "view.trails=2",
    ] {
        assert_eq!(simulation.set(setting).unwrap(), Update::Live, "{setting}");
        offscreen.picture(&simulation).unwrap();
    }
    assert_eq!(UPLOADS.get(), built);

    assert_eq!(simulation.set("dt=0.02").unwrap(), Update::Live);
    let created = CREATED.get();
    assert!(created > 0);
    simulation.step(50).unwrap();
    assert_eq!(CREATED.get(), created);
}

/// Every number of a scene, with its key.
fn numbers(value: &toml::Value, key: String, found: &mut Vec<(String, f64)>) {
    match value {
        toml::Value::Float(number) => found.push((key, *number)),
        toml::Value::Integer(number) => found.push((key, *number as f64)),
        toml::Value::Array(items) => {
            (0..items.len()).for_each(|at| numbers(&items[at], format!("{key}.{at}"), found));
        }
        toml::Value::Table(table) => {
            table.iter().for_each(|(name, value)| numbers(value, format!("{key}.{name}"), found));
        }
        _ => {}
    }
}

#[test]
fn no_number_reaches_a_shader_but_those_that_size_the_pool_of_projectiles() {
    let (mut live, mut restarts) = (0, Vec::new());
    let bundled = ["thermal", "catch", "path"].map(|name| Scene::bundled_toml(name).unwrap());
    for text in bundled.into_iter().chain([include_str!("../../tests/scenes/everything.toml")]) {
        let (scene, mut found) = (Scene::parse(text).unwrap(), Vec::new());
        numbers(&toml::Value::Table(text.parse().unwrap()), String::new(), &mut found);
        let plan = Plan::new(&scene).unwrap();
        let program = passes::build(&plan);
        for (key, number) in found {
            // A key that takes only whole numbers refuses the fraction.
            let setting = format!("{}={}", &key[1..], number * 0.9 + 0.003);
            match scene.with_setting(&setting).and_then(|changed| plan.revised(&changed, 5)) {
                Ok(Some(plan)) if program.has_same_structure(&passes::build(&plan)) => live += 1,
                Ok(_) => restarts.push(key),
                Err(_) => {}
            }
        }
    }
    let expected = [".spawn.", ".agents.", ".weapon.muzzle_speed", ".weapon.reload"];
    restarts.retain(|key| !expected.iter().any(|part| key.contains(part)));
    assert!(restarts.is_empty() && live > 150, "{live} are live, but not {restarts:?}");
}
