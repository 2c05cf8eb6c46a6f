//! Runs a drawn scene and finds the first promise that it breaks. A failure starts with its kind.

use super::{attributes::Tags, limits::Limits, scenes::Case, walls};
use crate::support::{Run, gpu};
use std::collections::BTreeSet;
use throng::{Agent, Event, Scene, Snapshot};

fn steps() -> u64 {
    super::setting("THRONG_SCENE_STEPS", 40)
}

pub fn on_the_cpu(case: &Case, scene: &Scene) -> Result<(), String> {
    watch(case, scene, Run::cpu)
}

pub fn on_the_gpu(case: &Case, scene: &Scene) -> Result<(), String> {
    watch(case, scene, Run::gpu)
}

pub fn verified(_: &Case, scene: &Scene) -> Result<(), String> {
    let verdict =
        throng::verify(gpu(), scene, steps()).map_err(|error| format!("verify: {error}"))?;
    match verdict.mismatches.first() {
        Some(first) => {
            Err(format!("mismatch: {} of {}: {first}", verdict.mismatches.len(), verdict.compared))
        }
        None if verdict.passed() => Ok(()),
        // Groups may be drawn empty, and then there is nothing to agree on.
        None if verdict.compared == 0 && Run::cpu(scene).step(0).is_empty() => Ok(()),
        None => Err(format!("no pass: {}", verdict.failures().join("; "))),
    }
}

/// A scene's text must read back equal, and a setting that changes no key must change no byte.
pub fn rewritten(case: &Case, scene: &Scene) -> Result<(), String> {
    let root = scene.to_toml().parse::<toml::Table>().map_err(|error| format!("toml: {error}"))?;
    let written = Case { root: root.into(), files: case.files.clone() };
    let copy = written.scene().map_err(|error| format!("reading: {error}"))?;
    let mut set = scene.clone();
    set.set("version=1").map_err(|error| format!("setting: {error}"))?;
    let bytes = |scene| {
        let mut run = Run::cpu(scene);
        run.step(2);
        run.saved()
    };
    for (kind, other) in [("written", &copy), ("set", &set)] {
        if other != scene || bytes(other) != bytes(scene) {
            return Err(format!("{kind}: it has become\n{}", other.to_toml()));
        }
    }
    Ok(())
}

/// Checks every step. Then a second simulation must give the same bytes, from the start and from
/// a snapshot half-way.
fn watch(case: &Case, scene: &Scene, start: fn(&Scene) -> Run) -> Result<(), String> {
    let limits =
        Vec::from_iter((0..scene.group.len()).map(|index| Limits::new(case, scene, index)));
    let mut run = start(scene);
    let (mut visits, mut before) = (Vec::new(), Vec::<Agent>::new());
    let (mut seen, mut stepped, mut contacts) = (BTreeSet::new(), BTreeSet::new(), 0);
    let (mut halfway, mut tags) = (Vec::new(), Tags::default());
    for step in 0..=steps() {
        let events = run.events(step.min(1));
        let is_finite = |event: &&Event| event.position.iter().all(|number| number.is_finite());
        if let Some(event) = events.iter().find(|event| !is_finite(event)) {
            return Err(format!("event: {event:?}"));
        }
        let agents = run.step(0);
        let met_a_wall = std::mem::replace(&mut contacts, run.counters().wall_contacts) != contacts;
        for agent in &agents {
            let (limits, from) =
                (&limits[agent.group as usize], before.iter().find(|it| it.id == agent.id));
            let outcome = limits.check_state(agent).and_then(|()| match from {
                Some(from) => {
                    walls::check_pens(case, [from, agent])?;
                    limits.check_step([from, agent], stepped.insert(agent.id), met_a_wall)
                }
                None if seen.insert(agent.id) => Ok(()),
                None => Err("id: it is used again".into()),
            });
            outcome.map_err(|failure| {
                format!("{failure}, in step {step} from {from:?} to {agent:?}")
            })?;
        }
        walls::check_shapes(case, scene, step, &agents)
            .and_then(|()| tags.check(&run.0.attributes().unwrap()))
            .map_err(|failure| format!("{failure}, in step {step}"))?;
        visits.extend_from_slice(&agents);
        before = agents;
        if step == steps() / 2 {
            halfway = run.saved();
        }
    }
    walls::check_by_starting_there(scene, &visits)?;

    // Reading refuses what is not finite, so this covers what behaviours remember too.
    let read = |bytes: &[u8]| Snapshot::read(bytes).map_err(|error| format!("snapshot: {error}"));
    let (end, mut again) = (run.saved(), start(scene));
    read(&end)?;
    again.events(steps());
    if again.saved() != end {
        return Err("repeat: a second run gives other bytes".into());
    }
    again.resume(&read(&halfway)?);
    again.events(steps() - steps() / 2);
    if again.saved() == end { Ok(()) } else { Err("resume: it gives other bytes".into()) }
}
