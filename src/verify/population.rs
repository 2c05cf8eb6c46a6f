//! Checks who is there after a step, and what the sources added.

use super::agents::position_tolerance;
use super::counters::Expected;
use super::events::Origin;
use super::step::GpuStep;
use super::verdict::{Mismatch, Verdict};
use crate::Counters;
use crate::agent::State;
use crate::compile::Schedule;
use crate::cpu::{
    population::sources::{Emitted, emit},
    shared::StepContext,
};

/// Given the sorted `ids` before the step. After an error, agents cannot be told by their ids.
pub(super) fn compare(
    context: &StepContext,
    ids: &[u32],
    gpu: &GpuStep,
    counters: &mut Expected,
    verdict: &mut Verdict,
) -> Result<(), Mismatch> {
    let (plan, Emitted { spawned: emitted, blocked, waiting }) = (context.plan, emit(context));
    let mismatch = |cause| Mismatch::new(gpu.number, "the population", [cause]);
    check_emitted(&emitted, &gpu.after).map_err(mismatch)?;
    if let Some(theirs) = gpu.after.shared.get(Schedule::WAITING)
        && !theirs.starts_with(&waiting)
    {
        return Err(mismatch(format!("waiting at the sources: GPU {theirs:?}, CPU {waiting:?}")));
    }
    let stayed = &gpu.after.agents[..gpu.after.agents.len() - emitted.agents.len()];
    let mut known = ids.iter();
    if let Some(agent) = stayed.iter().find(|agent| !known.any(|&id| id == agent.id)) {
        return Err(mismatch(format!("agent {} is doubled or unknown on the GPU", agent.id)));
    }
    if !plan.population.is_changing() && stayed.len() != ids.len() {
        return Err(mismatch(format!("agents: GPU {}, CPU {}", stayed.len(), ids.len())));
    }

    counters.add(Counters { blocked_spawns: blocked.into(), ..Counters::default() });
    let mut events = gpu.events_from(Origin::Source, plan);
    for (agent, event) in emitted.agents.iter().zip(context.take_events()) {
        let pairing = events.pair(&[event], position_tolerance(plan, agent));
        events.set_taken(&pairing, true);
        counters.add(Counters { dropped_events: pairing.dropped, ..Counters::default() });
        let name = &plan.scene.group[agent.group as usize].name;
        let subject = format_args!("new agent {} of `{name}`", agent.id);
        verdict.mismatches.extend(Mismatch::of(gpu.number, subject, &pairing.differences));
    }
    verdict.mismatches.extend(events.free().map(|event| events.extra(event)));
    Ok(())
}

/// Sources copy their agents from a table, so those must be equal. They have the highest ids.
fn check_emitted(emitted: &State, after: &State) -> Result<(), String> {
    for (back, (index, agent)) in emitted.agents.iter().enumerate().rev().enumerate() {
        let at = after.agents.len().checked_sub(back + 1);
        let Some(at) = at.filter(|&at| after.agents[at].id == agent.id) else {
            return Err(format!("the GPU's newest agents do not have agent {} in place", agent.id));
        };
        let (gpu, cpu) = (after.memory_of(at), emitted.memory_of(index));
        if after.agents[at] != *agent {
            return Err(format!("a new agent:\n    GPU {:?}\n    CPU {agent:?}", after.agents[at]));
        }
        if gpu != cpu {
            return Err(format!("the memory of new agent {}: GPU {gpu:?}, CPU {cpu:?}", agent.id));
        }
    }
    Ok(())
}
