//! Running a scene on both back ends.

pub use glam::{Vec3, vec3};
use std::sync::LazyLock;
use throng::{Agent, Counters, CpuSimulation, Gpu, Scene, Simulate, Simulation};

/// The best adapter. With none, every GPU test fails.
pub fn gpu() -> &'static Gpu {
    static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::new(None).unwrap());
    &GPU
}

#[track_caller]
pub fn scene(toml: &str) -> Scene {
    Scene::parse(toml).unwrap_or_else(|error| panic!("{error}"))
}

/// Checks that the scene is refused with each of the `phrases` in its message.
#[track_caller]
pub fn refused(toml: &str, phrases: &[&str]) {
    let message = Scene::parse(toml).and_then(|scene| scene.check()).unwrap_err().to_string();
    for phrase in phrases {
        assert!(message.contains(phrase), "no `{phrase}` in:\n{message}");
    }
}

/// A simulation on either back end, whose errors fail the test.
pub struct Run(pub Box<dyn Simulate>);

impl Run {
    pub fn gpu(scene: &Scene) -> Self {
        Self(Box::new(Simulation::new(gpu(), scene).unwrap_or_else(|error| panic!("{error}"))))
    }

    pub fn cpu(scene: &Scene) -> Self {
        Self(Box::new(CpuSimulation::new(scene).unwrap_or_else(|error| panic!("{error}"))))
    }

    /// The agents after `steps` more steps. They are always finite.
    pub fn step(&mut self, steps: u64) -> Vec<Agent> {
        self.0.step(steps).unwrap();
        let agents = self.0.agents().unwrap();
        for agent in &agents {
            let angles = [agent.orientation, agent.rotation];
            let mut numbers = agent.position.into_iter().chain(agent.velocity).chain(angles);
            assert!(numbers.all(f32::is_finite), "{agent:?}");
        }
        agents
    }

    /// The events of the next `steps` steps.
    pub fn events(&mut self, steps: u64) -> Vec<throng::Event> {
        self.0.step_with_events(steps).unwrap()
    }

    /// One agent after each of the next `steps` steps.
    pub fn track(&mut self, id: usize, steps: usize) -> Vec<Agent> {
        (0..steps).map(|_| self.step(1)[id]).collect()
    }

    /// The bytes of a snapshot.
    pub fn saved(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.0.snapshot().unwrap().write(&mut bytes).unwrap();
        bytes
    }

    pub fn resume(&mut self, snapshot: &throng::Snapshot) {
        self.0.resume(snapshot).unwrap();
    }

    pub fn counters(&self) -> Counters {
        self.0.counters().unwrap()
    }
}

/// The scene on the CPU, then on the GPU. A failing test's output says which was running.
#[track_caller]
pub fn both(toml: &str) -> impl Iterator<Item = Run> + use<> {
    on_both(scene(toml))
}

pub fn on_both(scene: Scene) -> impl Iterator<Item = Run> {
    ["CPU", "GPU"].into_iter().map(move |side| {
        println!("on the {side}");
        if side == "CPU" { Run::cpu(&scene) } else { Run::gpu(&scene) }
    })
}

/// Checks each listed agent's acceleration in the first step, on both back ends.
#[track_caller]
pub fn assert_accelerations(toml: &str, expected: &[[f32; 3]]) {
    let dt = scene(toml).dt;
    for mut run in both(toml) {
        let (before, after) = (run.step(0), run.step(1));
        for (id, expected) in expected.iter().enumerate() {
            let found = (velocity(&after[id]) - velocity(&before[id])) / dt;
            assert!(
                found.abs_diff_eq((*expected).into(), 1e-3),
                "agent {id}: {found} for {expected:?}"
            );
        }
    }
}

/// Checks the GPU against the CPU reference.
#[track_caller]
pub fn assert_verified(scene: &Scene, steps: u64) {
    let verdict = throng::verify(gpu(), scene, steps).unwrap_or_else(|error| panic!("{error}"));
    assert!(verdict.without_twin.is_empty(), "no twin of {:?}", verdict.without_twin);
    let first = verdict.mismatches.first().map(ToString::to_string).unwrap_or_default();
    assert!(verdict.passed(), "{}\n{first}", verdict.failures().join("\n"));
}

#[track_caller]
pub fn assert_near(found: Vec3, expected: [f32; 3], tolerance: f32) {
    assert!(found.abs_diff_eq(expected.into(), tolerance), "{found} is not {expected:?}");
}

pub fn position(agent: &Agent) -> Vec3 {
    agent.position.into()
}

pub fn velocity(agent: &Agent) -> Vec3 {
    agent.velocity.into()
}

/// A scene of `tests/scenes/cases`, which holds situations that crowds must get through.
pub fn crowd_case(name: &str) -> Scene {
    let path = format!("{}/tests/scenes/cases/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    Scene::load(path).unwrap_or_else(|error| panic!("{error}"))
}

/// That scene with some keys set.
pub fn crowd_case_with(name: &str, settings: &[&str]) -> Scene {
    with_settings(crowd_case(name), settings)
}

pub fn with_settings(mut scene: Scene, settings: &[&str]) -> Scene {
    settings.iter().for_each(|it| scene.set(it).unwrap_or_else(|error| panic!("{error}")));
    scene
}

pub fn of_kind(events: &[throng::Event], kind: throng::EventKind) -> Vec<throng::Event> {
    events.iter().filter(|event| event.kind == kind).copied().collect()
}

/// Checks on both back ends that a run resumed after each of `pauses` steps ends in the same bytes.
#[track_caller]
pub fn assert_resumes_exactly(scene: &Scene, pauses: &[u64], end: u64) {
    for mut run in on_both(scene.clone()) {
        let pause = |&at: &u64| {
            run.events(at - run.0.steps_done());
            run.0.snapshot().unwrap()
        };
        let snapshots = Vec::from_iter(pauses.iter().map(pause));
        run.events(end - run.0.steps_done());
        let expected = run.saved();
        for (snapshot, at) in snapshots.iter().zip(pauses) {
            run.resume(snapshot);
            run.events(end - at);
            assert!(run.saved() == expected, "resumed after {at} steps");
        }
    }
}
