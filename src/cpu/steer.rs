//! The steer stage. On the CPU it integrates each agent as well.

use super::behaviours::{evaluate, turns_now};
use super::{formations::carry, integrate::integrate, shared::*};
use crate::agent::{Agent, CANDIDATE_SAMPLING, Counters, State};
use rayon::prelude::*;

/// Agents that one task advances.
const BATCH: usize = 256;

/// What obstacles did to one agent in one step.
pub(crate) struct Contacts {
    pub touched: bool,
    /// The stages in which its searches were cut short.
    pub capped: u64,
}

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
            let (moved, contacts) = advance(context, agent, memory, neighbours);
            *agent = moved;
            tally.capped += contacts.capped;
            tally.contacts += u64::from(contacts.touched);
        }
        tally
    });
    let tally = tallies.reduce(Tally::default, Tally::merged);
    (counted.capped_searches, counted.wall_contacts) = (tally.capped, tally.contacts);
    counted.candidates_per_agent = tally.candidates as f32 / tally.searches.max(1) as f32;
}

/// Where `agent` is after this step. Its `memory` is updated in place.
pub(crate) fn advance(
    context: &StepContext,
    agent: &Agent,
    memory: &mut [Vec4],
    neighbours: &Neighbours,
) -> (Agent, Contacts) {
    context.squads.write_formation_field(context, agent, memory);
    let me = Me::new(context, agent, memory, neighbours);
    let carried_to = me.place_slot();
    let group = &context.plan.groups[agent.group as usize];
    me.reload();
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
    let capped_in_steering = me.search_budget.refill();
    let moved = integrate(&me, wish);
    let moved = carried_to.map_or(moved, |slot| carry(&me, slot));
    let capped = u64::from(capped_in_steering) + u64::from(me.search_budget.is_exhausted());
    (moved, Contacts { touched: me.touched.get(), capped })
}

#[derive(Default)]
struct Tally {
    capped: u64,
    contacts: u64,
    searches: u64,
    candidates: u64,
}

impl Tally {
    fn count(&mut self, neighbours: &Neighbours, index: usize) {
        self.capped += u64::from(neighbours.capped);
        if index.is_multiple_of(CANDIDATE_SAMPLING as usize) {
            self.searches += u64::from(neighbours.searches);
            self.candidates += u64::from(neighbours.all_candidates);
        }
    }

    fn merged(self, other: Self) -> Self {
        Self {
            capped: self.capped + other.capped,
            contacts: self.contacts + other.contacts,
            searches: self.searches + other.searches,
            candidates: self.candidates + other.candidates,
        }
    }
}
