//! Long runs of a small scene with a source and a sink.

use crate::support::*;
use throng::{EventKind, Scene, Simulation};

const TURNSTILE: &str = include_str!("scenes/turnstile.toml");

fn gpu_bytes(run: &Run) -> u64 {
    run.0.gpu_bytes().unwrap_or(0)
}

/// Takes the events of the first half of the steps, and leaves those of the second.
fn assert_long_run(start: fn(&Scene) -> Run, steps: u64) {
    let mut run = start(&scene(&format!("max_events = 1000\n{TURNSTILE}")));
    let (at_first, mut next_id, mut removed) = (gpu_bytes(&run), 0, 0);
    for _ in 0..10 {
        for event in run.events(steps / 20) {
            if event.kind == EventKind::Spawn {
                assert_eq!(event.id, next_id);
                next_id += 1;
            }
            removed += u32::from(event.kind == EventKind::Remove);
        }
        let alive = run.step(0);
        assert!(alive.len() as u32 == next_id - removed && alive.len() < 20, "{alive:?}");
    }

    // The source emits in every fourth step, and each agent spawns, arrives and is removed.
    let (alive, emitted) = (run.step(steps / 2), steps / 4);
    assert_eq!(u64::from(alive[alive.len() - 1].id) + 1, emitted);
    let (counters, left) = (run.counters(), emitted - alive.len() as u64);
    assert_eq!((counters.arrived, counters.blocked_spawns), (left, 0));
    let raised = emitted - u64::from(next_id) + 2 * (left - u64::from(removed));
    assert_eq!((run.events(0).len(), counters.dropped_events), (1000, raised - 1000));
    // All the state of 20 agents fits in this.
    assert!(run.saved().len() < 2000 && gpu_bytes(&run) == at_first);
}

#[test]
fn a_hundred_thousand_steps_on_the_cpu_stay_finite_and_use_each_id_once() {
    assert_long_run(Run::cpu, 100_000);
}

/// 100,000 steps would take a software driver too long for a routine test.
#[test]
fn a_long_run_on_the_gpu_stays_finite_and_uses_each_id_once() {
    let steps = std::env::var("THRONG_GPU_STEPS").map_or(3000, |text| text.parse().unwrap());
    assert_long_run(Run::gpu, steps);
}

#[test]
fn a_snapshot_after_a_live_change_of_rate_resumes_without_max_agents() {
    let mut first =
        Simulation::new(gpu(), &scene(&TURNSTILE.replace("max_agents = 32", ""))).unwrap();
    first.step(40).unwrap();
    assert_eq!(first.set("source.0.rate=1.25").unwrap(), throng::Update::Live);
    first.step(8).unwrap();
    let (snapshot, changed) = (first.snapshot().unwrap(), first.scene().clone());
    let ids = |agents: Vec<throng::Agent>| Vec::from_iter(agents.iter().map(|agent| agent.id));
    let expected = ids(Run(Box::new(first)).step(16));
    assert_eq!(expected.last(), Some(&(10 + 1 + 2 - 1)));
    for mut run in on_both(changed) {
        run.resume(&snapshot);
        assert_eq!(ids(run.step(16)), expected);
    }
    let mut small = scene(&TURNSTILE.replace("max_agents = 32", "max_agents = 2"));
    small.source[0].rate = 1.25;
    let refusal = throng::CpuSimulation::new(&small).unwrap().resume(&snapshot).unwrap_err();
    assert!(refusal.to_string().contains("room for 2; raise `max_agents`"), "{refusal}");
}
