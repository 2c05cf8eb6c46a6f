use super::*;
use crate::compile::{AgentField, Area};
use crate::{Agent, Counters, EventKind};

/// Whether an agent that has just moved leaves the simulation. If so, its events are raised.
pub(crate) fn leaves(
    context: &StepContext,
    agent: &Agent,
    memory: &[Vec4],
    counted: &mut Counters,
) -> bool {
    let (plan, position) = (context.plan, Vec3::from(agent.position));
    let Some(field) = plan.memory.find(AgentField::Arrival) else { return false };
    let has_my_group = |groups: u64| groups >> agent.group & 1 == 1;
    let contains_agent = |sink: &Area| {
        sink.contains(&plan.space, position)
            && has_my_group(u64::from(sink.groups[1]) << 32 | u64::from(sink.groups[0]))
    };
    let arrival_state = memory[field.index()].w;
    let is_done = arrival_state == PRESENT && has_my_group(plan.population.leave_on_arrival);
    let has_arrived = is_done || plan.population.sinks.iter().any(contains_agent);
    let is_due_for_removal = plan.population.removals.get(agent.group as usize).is_some_and(|it| {
        (it.at_least..=it.at_most).contains(&plan.memory.attributes_in(memory)[it.which as usize])
    });
    if !has_arrived && !is_due_for_removal {
        return false;
    }
    if has_arrived && arrival_state != PRESENT {
        counted.arrived += u64::from(context.announce_arrival(agent.id, position, arrival_state));
    }
    context.raise(EventKind::Remove, agent.id, position);
    true
}
