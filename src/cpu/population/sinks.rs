use super::*;
use crate::compile::{AgentField, SinkShape};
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
    let contains_agent = |sink: &SinkShape| {
        let offset = plan.space.offset_between(sink.center, position);
        let radius = offset.with_z(offset.z * sink.height_weight).length();
        offset.abs().cmple(sink.half_size).all()
            && (sink.inner_radius..=sink.outer_radius).contains(&radius)
            && has_my_group(u64::from(sink.high_groups) << 32 | u64::from(sink.low_groups))
    };
    let arrival_state = memory[field.index()].w;
    let is_done = arrival_state == PRESENT && has_my_group(plan.population.leave_on_arrival);
    if !is_done && !plan.population.sinks.iter().any(contains_agent) {
        return false;
    }
    if arrival_state != PRESENT {
        counted.arrived += u64::from(context.announce_arrival(agent.id, position, arrival_state));
    }
    context.raise(EventKind::Remove, agent.id, position);
    true
}
