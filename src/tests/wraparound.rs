//! A run whose step numbers and ids reach the ends of their 32 bits. It starts there, from a
//! snapshot with another count of steps.

use super::gpu;
use crate::{CpuSimulation, Event, EventKind, Scene, Simulation, Snapshot};

/// Half an agent a step. Each agent leaves in the step after it is spawned.
const SLOW_SOURCE: &str = "dt = 0.25
    [[group]]\nname = 'a'
    [[source]]\ngroup = 'a'\nrate = 2\nspawn = { type = 'disc', center = [5, 5], radius = 1 }
    [[sink]]\ntype = 'disc'\ncenter = [5, 5]\nradius = 2";

fn snapshot_at(scene: &Scene, steps: u64) -> Snapshot {
    let mut snapshot = CpuSimulation::new(scene).unwrap().snapshot();
    snapshot.steps_done = steps;
    snapshot
}

/// The step and id of each spawn in the 16 steps after `steps`, which must be equal on both back
/// ends. Halfway, each back end resumes from the other's snapshot.
fn spawns_after(toml: &str, steps: u64) -> Vec<(u64, u32)> {
    let scene = Scene::parse(toml).unwrap();
    let mut on_gpu = Simulation::new(gpu(), &scene).unwrap();
    let mut on_cpu = CpuSimulation::new(&scene).unwrap();
    let (mut saved, mut events) =
        ([snapshot_at(&scene, steps), snapshot_at(&scene, steps)], Vec::new());
    for _ in 0..2 {
        on_gpu.resume(&saved[0]).unwrap();
        on_cpu.resume(&saved[1]).unwrap();
        let raised = on_gpu.step_with_events(8).unwrap();
        assert_eq!(raised, on_cpu.step_with_events(8));
        events.extend(raised);
        saved = [on_cpu.snapshot(), on_gpu.snapshot().unwrap()];
    }
    assert_eq!(on_gpu.counters().unwrap().blocked_spawns, 0);
    let spawn = |event: Event| (event.kind == EventKind::Spawn).then_some((event.step, event.id));
    events.into_iter().filter_map(spawn).collect()
}

#[test]
fn a_source_keeps_emitting_when_the_step_number_wraps() {
    let (steps, ids): (Vec<_>, Vec<_>) =
        spawns_after(SLOW_SOURCE, (1 << 32) - 5).into_iter().unzip();
    // The agent that is due in the step numbered 0 comes a step late, and so do all after it.
    let since = Vec::from_iter(steps.iter().map(|&step| step as i64 - (1 << 32)));
    assert_eq!(since, [-3, -1, 1, 3, 5, 7, 9, 11]);
    assert!(
        ids[0].abs_diff(1 << 31) < 500 && ids.iter().copied().eq(ids[0]..ids[0] + 8),
        "{ids:?}"
    );
}

#[test]
fn a_source_stops_for_good_when_its_ids_run_out() {
    const IDS: u32 = 4_094_967_294;
    let fast_source = SLOW_SOURCE.replace("rate = 2", "rate = 400");
    let spawns = spawns_after(&fast_source, u64::from(IDS) / 100 - 10);
    assert!(spawns.len() > 100 && spawns.len() < 1100, "{}", spawns.len());
    assert!(spawns.iter().map(|&(_, id)| id).eq(IDS - spawns.len() as u32..IDS));
    assert_eq!(spawns_after(&fast_source, (1 << 32) - 5), []);
}
