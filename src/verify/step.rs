//! Compares one step: the population, the projectiles, a sample of the agents and the counters.

use super::agents::AgentComparer;
use super::counters::Expected;
use super::events::{GpuEvents, Origin};
use super::verdict::{Outcome, Subject, Verdict};
use super::{population, projectiles};
use crate::agent::State;
use crate::compile::{Plan, Stage};
use crate::cpu::step::Step;
use crate::random::{scramble, unit_interval};
use crate::{Counters, Error, Event, Simulation};
use rayon::prelude::*;

/// The reference examines all pairs, so a large scene is compared on this many agents a step.
const MAX_COMPARED: usize = 2000;

/// What the GPU made of one step.
pub(super) struct GpuStep {
    pub number: u64,
    pub after: State,
    /// Before the step, and after it.
    pub counters: [Counters; 2],
    events: Vec<Event>,
}

impl GpuStep {
    /// Also returns the state before the step.
    pub async fn run(simulation: &mut Simulation) -> Result<(State, Self), Error> {
        // The events that are taken here are of steps that are not compared.
        let (before, counters_before, _) = read(simulation).await?;
        simulation.step_async(1).await?;
        let (after, counters_after, events) = read(simulation).await?;
        let counters = [counters_before, counters_after];
        Ok((before, Self { number: simulation.steps_done(), after, counters, events }))
    }

    pub fn events_from(&self, origin: Origin, plan: &Plan) -> GpuEvents {
        let is_full = self.events.len() >= plan.event_capacity() as usize;
        GpuEvents::new(&self.events, origin, self.number, plan.space, is_full)
    }
}

async fn read(simulation: &mut Simulation) -> Result<(State, Counters, Vec<Event>), Error> {
    let (state, counters, events) = simulation.gpu.clone().submit(|encoder| {
        let state = simulation.request_state(encoder);
        (state, simulation.request_counters(encoder), simulation.request_events(encoder))
    })?;
    Ok((state?.wait_async().await?, counters?.wait_async().await?, events?.wait_async().await?))
}

pub(super) fn compare(plan: &Plan, mut before: State, gpu: &GpuStep, verdict: &mut Verdict) {
    let ids = Vec::from_iter(before.agents.iter().map(|agent| agent.id));
    let plan = &*plan.after(before.step);
    let mut on_cpu = Step::new(plan, &mut before, Default::default());
    on_cpu.context.is_oracle = true;
    plan.stages().take_while(|&stage| stage < Stage::Damage).for_each(|stage| on_cpu.run(stage));
    let (context, mut counters) = (&on_cpu.context, Expected::default());
    // The weapons' events come again below, each with its projectile.
    context.take_events();
    let earlier_mismatches = verdict.mismatches.len();
    if let Err(mismatch) = population::compare(context, &ids, gpu, &mut counters, verdict) {
        return verdict.mismatches.push(mismatch);
    }
    // A projectile that only grazes an agent does the damage that it did on the GPU.
    on_cpu.context.hits = projectiles::compare(context, gpu, &mut counters, verdict);
    let later = plan.stages().filter(|stage| (Stage::Damage..Stage::Steer).contains(stage));
    later.for_each(|stage| on_cpu.run(stage));
    let context = &on_cpu.context;

    let events = gpu.events_from(Origin::Agent, plan);
    let of_nobody = events.free().filter(|event| ids.binary_search(&event.id).is_err());
    verdict.mismatches.extend(of_nobody.map(|event| events.extra(event)));
    let comparer = AgentComparer::new(context, gpu, &events);
    let chosen = sample_with_twins(plan, context.state, verdict).into_par_iter();
    let mut agents: Vec<_> = chosen.map(|index| comparer.compare(index)).collect();

    // What differs would make the counters differ too, and that would say nothing new.
    let all_match = verdict.mismatches.len() == earlier_mismatches
        && !agents.iter().any(|agent| matches!(agent.outcome, Outcome::Differs(_)));
    if all_match {
        counters.unknown_agents = (ids.len() - agents.len()) as u64;
        counters.add_agents(plan, gpu, &comparer, &mut agents);
        verdict.mismatches.extend(counters.compare(plan, gpu));
    }
    for agent in agents {
        let group = &plan.scene.group[context.state.agents[agent.index].group as usize];
        verdict.capped += u64::from(agent.is_capped);
        verdict.record(&group.name, Subject::Agents, agent.outcome);
    }
}

/// The sample, without the agents whose group uses a custom behaviour with no twin. `verdict`
/// counts those as skipped.
fn sample_with_twins(plan: &Plan, state: &State, verdict: &mut Verdict) -> Vec<usize> {
    let missing: Vec<Vec<&str>> =
        (0..plan.groups.len()).map(|group| plan.without_twin(group).collect()).collect();
    verdict.without_twin.extend(missing.iter().flatten().map(|name| name.to_string()));
    let has_twins = |index: &usize| missing[state.agents[*index].group as usize].is_empty();
    verdict.skipped += (0..state.agents.len()).filter(|index| !has_twins(index)).count() as u64;
    sample(plan, state).into_iter().filter(has_twins).collect()
}

/// Indices to compare: a fresh draw in each step, with an equal share for each group.
fn sample(plan: &Plan, state: &State) -> Vec<usize> {
    let share = (MAX_COMPARED / plan.census.counts.len()) as f32;
    let mut counts = vec![0; plan.census.counts.len()];
    state.agents.iter().for_each(|agent| counts[agent.group as usize] += 1);
    let is_chosen = |index: &usize| {
        let agent = &state.agents[*index];
        let draw = unit_interval(scramble(agent.id ^ scramble(state.step)));
        draw * (counts[agent.group as usize] as f32) < share
    };
    (0..state.agents.len()).filter(is_chosen).collect()
}
