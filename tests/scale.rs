//! Many agents: repeatable runs, pile-ups and the limits of a device.

use crate::support::*;
use throng::{Gpu, Scene, Simulation, wgpu};

/// A device with wgpu's default limits and no features, as a host program might have.
pub fn plain_gpu() -> Gpu {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = Gpu::choose(Gpu::adapters(&instance), None).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    Gpu::from_device(device, queue)
}

#[test]
fn fifty_thousand_agents_give_the_same_bytes_twice_after_200_steps() {
    let folder = Folder::new();
    let run = |rest: &str| {
        let arguments =
            format!("run flock --set group.birds.count=50000 --backend gpu --out - {rest}");
        folder.throng(&arguments).succeeds()
    };
    let first = run("--steps 200");
    assert_eq!(first.lines().count(), 50_001);
    assert!(first == run("--steps 200"));
    assert!(run("--steps 0") != run("--steps 0 --seed 2"));
}

#[test]
fn a_pile_up_is_sampled_counted_repeatable_and_comes_apart() {
    let toml = "[[group]]\nname = 'a'\ncount = 5000\nspawn = { type = 'disc', center = [5, 5], radius = 0 }
        steer = [{ type = 'separation', radius = 1 }, { type = 'alignment', radius = 1, weight = 0.1 }]";
    assert_verified(&scene(toml), 6);
    for (mut run, mut again) in both(toml).zip(both(toml)) {
        run.step(1);
        assert_eq!(run.counters().capped_searches, 5000);
        assert!(run.counters().candidates_per_agent <= 512.0);
        let agents = run.step(19);
        assert!(agents == again.step(20));
        let moved =
            agents.iter().filter(|agent| position(agent).distance(vec3(5.0, 5.0, 0.0)) > 0.05);
        assert!(moved.count() > 4900);
    }
}

#[test]
fn each_of_4_194_241_agents_is_moved_exactly_once() {
    let scene = scene(
        "dt = 0.5\n[world]\nsize = [4096, 4096]\n[[group]]\nname = 'a'\ncount = 4194241
        spawn = { type = 'box', min = [0, 0], max = [4096, 4096], speed = 2, heading = 0 }
        steer = [{ type = 'alignment', radius = 0.5 }]",
    );
    let on_gpu = Run(Box::new(Simulation::new(&plain_gpu(), &scene).unwrap()));
    for mut run in [on_gpu, Run::cpu(&scene)] {
        let (before, after) = (run.step(0), run.step(1));
        assert_eq!(after.len(), 4_194_241);
        for ((before, after), id) in before.iter().zip(&after).zip(0..) {
            assert_eq!((after.id, position(after)), (id, position(before) + Vec3::X));
        }
    }
}

#[test]
fn a_flock_takes_at_most_96_bytes_an_agent() {
    let simulation = Simulation::new(gpu(), &Scene::bundled("flock").unwrap()).unwrap();
    assert!((32..=96).contains(&(simulation.memory_bytes() / 100_000)));
}

#[test]
fn a_scene_with_no_agents_steps() {
    for mut run in
        both("[[group]]\nname = 'a'\ncount = 0\nsteer = [{ type = 'cohesion', radius = 1 }]")
    {
        assert!(run.step(2).is_empty());
    }
}

#[test]
fn a_scene_that_uses_everything_runs_within_the_default_limits() {
    let toml =
        [include_str!("scenes/everything.toml"), include_str!("scenes/custom.toml")].concat();
    let verdict = throng::verify(&plain_gpu(), &scene(&toml), 40).unwrap();
    assert!(verdict.passed() && verdict.compared > verdict.skipped, "{verdict:?}");
}
