//! Runs a crowd until it has finished, and measures what it did on the way.

use glam::Vec3;
use std::collections::BTreeSet;
use throng::{Agent, EventKind, Scene, Simulate};

/// Seconds between two looks at the agents.
const INTERVAL: f32 = 0.25;

#[derive(Debug, Default)]
pub struct Outcome {
    /// The seconds after which everyone had arrived or settled.
    pub finished: Option<f32>,
    pub unfinished: Vec<u32>,
    /// The deepest overlap: as the simulation counted it, or as all pairs showed at a look.
    pub overlap: f32,
    pub stuck: u64,
}

/// Watches the agents with an id below `count` for at most `seconds`.
pub fn watch(run: &mut dyn Simulate, scene: &Scene, count: u32, seconds: f32) -> Outcome {
    let (mut waiting, mut outcome) = (BTreeSet::from_iter(0..count), Outcome::default());
    let steps = (INTERVAL / scene.dt).ceil();
    for look in 1..=(seconds / (steps * scene.dt) + 1e-3) as u32 {
        for event in run.step_with_events(steps as u64).unwrap() {
            if matches!(event.kind, EventKind::Arrive | EventKind::Settle) {
                waiting.remove(&event.id);
            }
        }
        outcome.overlap = outcome.overlap.max(overlap(scene, &run.agents().unwrap()));
        if waiting.is_empty() {
            outcome.finished = Some(look as f32 * steps * scene.dt);
            break;
        }
    }
    let counters = run.counters().unwrap();
    Outcome {
        unfinished: waiting.into_iter().collect(),
        overlap: outcome.overlap.max(counters.worst_overlap),
        stuck: counters.stuck,
        ..outcome
    }
}

/// The deepest overlap of any two agents, each with the least radius of its group.
pub fn overlap(scene: &Scene, agents: &[Agent]) -> f32 {
    let body = |it: &Agent| (Vec3::from(it.position), scene.group[it.group as usize].radius.min);
    let mut bodies = Vec::from_iter(agents.iter().map(body));
    bodies.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let largest = bodies.iter().map(|body| body.1).fold(0.0, f32::max);
    let deepest_after = |(at, &(place, radius)): (usize, &(Vec3, f32))| {
        let near = bodies[at + 1..].iter().take_while(|it| it.0.x - place.x < radius + largest);
        near.map(|it| radius + it.1 - it.0.distance(place)).fold(0.0, f32::max)
    };
    bodies.iter().enumerate().map(deepest_after).fold(0.0, f32::max)
}
