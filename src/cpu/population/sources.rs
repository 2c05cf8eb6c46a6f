use super::*;
use crate::EventKind;
use crate::compile::Schedule;

/// How many agents a source has emitted before this step, and how many it does in it.
#[derive(Clone, Copy)]
pub(super) struct Emission {
    pub before: u32,
    pub now: u32,
}

/// What the sources do in a step.
pub(crate) struct Emitted {
    pub spawned: State,
    /// How many more were skipped, since the scene is full.
    pub blocked: u32,
    /// How many still wait at each source; empty if none waits for room.
    pub waiting: Vec<u32>,
}

pub(super) fn scheduled(source: &Schedule, steps_done: u32) -> Emission {
    // Nothing is due in the step whose number has wrapped round to 0.
    let now = steps_done.wrapping_add(1);
    let before = source.due_by(now.saturating_sub(1));
    Emission { before, now: source.due_by(now) - before }
}

pub(crate) fn emit(context: &StepContext) -> Emitted {
    let (plan, state) = (context.plan, &*context.state);
    let (admitted, waiting) = waiting::admit(context);
    let (mut first_id, mut due) = (plan.census.at_start, Vec::new());
    for (which, source) in plan.population.sources.iter().enumerate() {
        let start = |number: u32| source.first_start + number % source.starts;
        if source.tries > 0 {
            first_id += waiting::demand_of(context, which).before;
            due.extend(admitted[which].iter().copied().map(start));
        } else {
            let Emission { before, now } = scheduled(source, state.step);
            first_id += before;
            due.extend((before..before + now).map(start));
        }
    }
    let fitting = due.len().min(plan.census.capacity as usize - state.agents.len());
    let mut spawned = plan.source_starts.reordered(&due[..fitting]);
    for (agent, id) in spawned.agents.iter_mut().zip(first_id..) {
        agent.id = id;
        context.raise(EventKind::Spawn, id, agent.position.into());
    }
    Emitted { spawned, blocked: (due.len() - fitting) as u32, waiting }
}
