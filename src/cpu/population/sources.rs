use super::*;
use crate::EventKind;

/// The agents that this step adds, and how many more found no room.
pub(crate) fn emit(context: &StepContext) -> (State, u32) {
    let (plan, now) = (context.plan, context.state.step.wrapping_add(1));
    // Nothing is due in the step whose number has wrapped round to 0.
    let before = now.saturating_sub(1);
    let sources = plan.population.sources.iter();
    let first_id =
        plan.census.at_start + sources.clone().map(|source| source.due_by(before)).sum::<u32>();
    let due = Vec::from_iter(sources.flat_map(|source| {
        let numbers = source.due_by(before)..source.due_by(now);
        numbers.map(|number| source.first_start + number % source.starts)
    }));
    let fitting = due.len().min(plan.census.capacity as usize - context.state.agents.len());
    let mut spawned = plan.source_starts.reordered(&due[..fitting]);
    for (agent, id) in spawned.agents.iter_mut().zip(first_id..) {
        agent.id = id;
        context.raise(EventKind::Spawn, id, agent.position.into());
    }
    (spawned, (due.len() - fitting) as u32)
}
