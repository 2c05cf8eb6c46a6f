//! What live changes cost, and that they leave nothing of the old scene behind.

use super::gpu;
use crate::gpu::{resources::CREATED, shader::UPLOADS};
use crate::render::Offscreen;
use crate::{Scene, Simulation, Update};

#[test]
fn a_live_change_goes_on_as_a_fresh_simulation_would() {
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
fn a_number_builds_no_pipeline_and_a_step_allocates_nothing() {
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
