//! The steer stage. On the CPU it integrates each agent as well.

use super::behaviours::{evaluate, turns_now};
use super::{crowd, formations::carry, integrate::integrate, shared::*};
use crate::agent::{Agent, CANDIDATE_SAMPLING, Counters, State};
use crate::compile::AgentField;
use rayon::prelude::*;

/// Agents that one task advances.
const BATCH: usize = 256;

/// Gives `next` every agent and its memory after this step.
pub(super) fn advance_all(context: &StepContext, next: &mut State, counted: &mut Counters) {
    let width = context.plan.memory.width as usize;
    (next.agents, next.memory) = (context.state.agents.clone(), context.state.memory.clone());
    let mut memories: Vec<&mut [Vec4]> = next.memory.chunks_mut((BATCH * width).max(1)).collect();
    memories.resize_with(next.agents.len().div_ceil(BATCH), Default::default);

    let batches = next.agents.par_chunks_mut(BATCH).zip(memories);
    let tallies = batches.map_init(Neighbours::default, |neighbours, (agents, memory)| {
        let mut tally = Tally::default();
        for (index, agent) in agents.iter_mut().enumerate() {
            if let Some(bins) = &context.bins {
                bins.sweep(context, agent, neighbours);
                tally.count(neighbours, index);
            }
            let memory = &mut memory[index * width..][..width];
            let (moved, counted) = advance(context, agent, memory, neighbours);
            *agent = moved;
            tally.counted.add(counted);
        }
        tally
    });
    let tally = tallies.reduce(Tally::default, Tally::merged);
    counted.add(tally.counted);
    counted.candidates_per_agent = tally.candidates as f32 / tally.searches.max(1) as f32;
}

/// Where `agent` is after this step, and what it has counted. Its `memory` is updated in place.
pub(crate) fn advance(
    context: &StepContext,
    agent: &Agent,
    memory: &mut [Vec4],
    neighbours: &Neighbours,
) -> (Agent, Counters) {
    context.squads.write_formation_field(context, agent, memory);
    let me = Me::new(context, agent, memory, neighbours);
    let carried_to = me.place_slot();
    let group = &context.plan.groups[agent.group as usize];
    // The weapons stage has already counted the search for the weapon's target.
    let counted = me.counted.take();
    me.reload();
    me.end_pass();
    me.counted.replace(counted);
    me.trace(|trace| {
        trace.limit = me.max_acceleration;
        trace.slot = me.slot.get().map(|slot| me.position + slot.offset);
    });
    let wish = evaluate(&me, &group.root);
    me.turning.set(group.turns && turns_now(&me, &group.root));
    if let Some(field) =
        context.plan.scene.group[agent.group as usize].motor.handling().intent_field()
    {
        me.remember(field, me.intent.get());
    }
    me.update_arrival();
    let is_anchor = agent.group as usize >= context.plan.census.own_groups;
    if let Some(params) = crowd::params_of(&me) {
        crowd::update_errand(&me, wish, params.preferred_speed);
    } else if context.plan.memory.has(AgentField::Progress) && !is_anchor {
        me.update_progress(me.wanted_velocity(wish), me.has_reached_destination());
    }
    me.end_pass();
    let moved = integrate(&me, wish);
    let moved = carried_to.map_or(moved, |slot| carry(&me, slot));
    me.end_pass();
    let mut counted = me.counted.take();
    counted.capped_searches += u64::from(neighbours.capped);
    counted.wall_contacts += u64::from(me.touched.get());
    (moved, counted)
}

#[derive(Default)]
struct Tally {
    counted: Counters,
    searches: u64,
    candidates: u64,
}

impl Tally {
    fn count(&mut self, neighbours: &Neighbours, index: usize) {
        if index.is_multiple_of(CANDIDATE_SAMPLING as usize) {
            self.searches += u64::from(neighbours.searches);
            self.candidates += u64::from(neighbours.all_candidates);
        }
    }

    fn merged(mut self, other: Self) -> Self {
        self.counted.add(other.counted);
        Self {
            counted: self.counted,
            searches: self.searches + other.searches,
            candidates: self.candidates + other.candidates,
        }
    }
}
