//! Attributes, combat and terrain together, and beside the other features.

use crate::{scale::plain_gpu, support::*};
use throng::{EventKind, Scene};

const GAME: &str = include_str!("scenes/game.toml");

#[test]
fn a_small_game_agrees_with_the_reference_and_resumes_exactly() {
    for congestion in [false, true] {
        let mut scene = scene(GAME);
        scene.routes.congestion = congestion;
        assert_verified(&scene, 80);
        assert_resumes_exactly(&scene, &[10, 31, 55], 80);
    }
    let events = Run::cpu(&scene(GAME)).events(80);
    for kind in [EventKind::Hit, EventKind::Jump, EventKind::Remove] {
        assert!(!of_kind(&events, kind).is_empty(), "no {kind:?}");
    }
}

#[test]
fn they_fit_the_default_limits_beside_every_other_feature() {
    let mut scene = scene(include_str!("scenes/everything.toml"));
    for setting in [
        "routes.terrain=true",
        "zone=[{ type = 'disc', center = [30, 20], radius = 9, speed = 0.5 }]",
        "obstacle.0.active=[0.1, 0.2]",
        "obstacle.1.height=1",
        "group.flock.attributes={ health = 10, pace = [2, 3] }",
        "group.flock.max_speed={ attribute = 'pace' }",
        "group.flock.remove_when={ attribute = 'health', at_most = 0 }",
        "group.gunners.weapon.damage={ health = 5 }",
        "group.gunners.weapon.blocked_by_obstacles=true",
    ] {
        scene.set(setting).unwrap_or_else(|error| panic!("{error}"));
    }
    let verdict = throng::verify(&plain_gpu(), &scene, 20).unwrap();
    assert!(verdict.passed(), "{verdict:?}");
}

#[test]
fn in_a_battle_soldiers_take_cover_flee_and_fall() {
    let mut run = Run::cpu(&Scene::bundled("battle").unwrap());
    let events = run.events(400);
    let table = run.0.attributes().unwrap();
    for state in ["march", "cover", "retreat"] {
        assert!(table.ids().iter().any(|&id| table.state(id) == Some(state)), "nobody in {state}");
    }
    let fallen = of_kind(&events, EventKind::Remove);
    assert!(fallen.iter().any(|it| it.id < 600) && fallen.iter().any(|it| it.id >= 600));
    assert!(
        table.column("health").unwrap().iter().all(|it| [10.0, 40.0, 70.0, 100.0].contains(it))
    );
}

#[test]
fn a_battle_that_is_large_enough_for_indirect_dispatches_agrees_with_the_reference() {
    let mut scene = Scene::bundled("battle").unwrap().scaled(17_000).unwrap();
    for side in ["red", "blue"] {
        scene.set(&format!("group.{side}.weapon.range=110")).unwrap();
    }
    assert_verified(&scene, 3);
    assert!(of_kind(&Run::gpu(&scene).events(3), EventKind::Fire).len() > 100);
}

#[test]
fn an_epidemic_spreads_through_one_room_before_it_reaches_the_next() {
    let mut run = Run::gpu(&Scene::bundled("epidemic").unwrap());
    let (agents, table) = (run.step(200), run.0.attributes().unwrap());
    let has_had_it = |id| table.get(id, "immunity") > Some(0.0);
    let reached = Vec::from_iter(agents.iter().filter(|agent| has_had_it(agent.id)));
    assert!(reached.len() > 100, "{}", reached.len());
    assert!(reached.iter().all(|agent| agent.position[0] < 32.0 || agent.position[1] > 30.0));
}
