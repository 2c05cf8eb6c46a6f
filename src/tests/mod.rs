//! Tests that need the crate's private items. Those of the public API are in `tests/`.

mod accuracy;
mod assignment;
mod banking;
mod control;
mod dispatches;
mod fast_path;
mod hlsl;
mod neighbours;
mod plan;
mod preprocessor;
mod routes;
mod scan;
mod shader_code;
mod shader_memory;
mod shaders;
mod verifier;
mod wraparound;

use crate::{Gpu, Scene, compile::Plan};
use proptest::test_runner::{Config, RngSeed};
use std::sync::LazyLock;

/// The best adapter. With none, every GPU test fails.
fn gpu() -> &'static Gpu {
    static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::new(None).unwrap());
    &GPU
}

/// A scene with every behaviour.
fn everything() -> Scene {
    let custom = include_str!("../../tests/scenes/custom.toml");
    Scene::parse(&[include_str!("../../tests/scenes/everything.toml"), custom].concat()).unwrap()
}

/// The plans of the bundled scenes and of [`everything`].
fn bundled_plans() -> impl Iterator<Item = &'static Plan> {
    static PLANS: LazyLock<Vec<Plan>> = LazyLock::new(|| {
        let bundled = Scene::bundled_names().into_iter().map(|name| Scene::bundled(name).unwrap());
        bundled.chain([everything()]).map(|scene| Plan::new(&scene).unwrap()).collect()
    });
    PLANS.iter()
}

fn seeded(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(1);
    Config { cases, rng_seed, max_shrink_iters: 20, failure_persistence: None, ..Config::default() }
}
