//! The steer stage. On the CPU it integrates each agent as well.

use super::behaviours::{evaluate, turns_now};
use super::lanes::{self, LANES, Lanes};
use super::{batches::Batch, crowd, formations::carry, integrate::integrate, shared::*};
use crate::agent::{Agent, CANDIDATE_SAMPLING, Counters, State};
use crate::compile::AgentField;
use fearless_simd::Level;
use std::cell::RefCell;

thread_local! {
    /// The lists that a thread fills for one agent after another.
    static LISTS: RefCell<(Neighbours, Lanes)> = RefCell::default();
}

/// Gives `next` every agent and its memory after this step. The fast path uses the
/// vector instructions of `level`; without one, every agent takes the plain path.
pub(super) fn advance_all(
    context: &StepContext,
    level: Option<Level>,
    next: &mut State,
    counted: &mut Counters,
) {
    let level = level.filter(|_| lanes::is_of_use(context.plan));
    let work = |batch: Batch| {
        // Taken, not borrowed: a custom behaviour's twin may itself give this thread another batch.
        let (mut neighbours, mut lanes) = LISTS.take();
        neighbours.make_room(context.plan);
        let tally = advance_batch(context, level, batch, &mut neighbours, &mut lanes);
        LISTS.set((neighbours, lanes));
        tally
    };
    let tally = Batch::covering(next, context.state).divide(&work, Tally::merged);
    counted.add(tally.counted);
    counted.candidates_per_agent = tally.candidates as f32 / tally.searches.max(1) as f32;
}

fn advance_batch(
    context: &StepContext,
    level: Option<Level>,
    batch: Batch,
    neighbours: &mut Neighbours,
    lanes: &mut Lanes,
) -> Tally {
    let (state, width, mut tally) = (&*context.state, batch.width(), Tally::default());
    batch.memory.copy_from_slice(&state.memory[batch.first * width..][..batch.memory.len()]);
    for (agents, done) in batch.agents.chunks_mut(LANES).zip((0..).step_by(LANES)) {
        let memory = &mut batch.memory[done * width..][..agents.len() * width];
        let mut sixteen = Batch { first: batch.first + done, agents, memory };
        let moved = level.map_or(0, |level| lanes.advance(level, context, &mut sixteen));
        if sixteen.first.is_multiple_of(CANDIDATE_SAMPLING as usize) {
            tally.count_candidates(context, &state.agents[sixteen.first]);
        }
        for lane in (0..sixteen.agents.len()).filter(|lane| moved >> lane & 1 == 0) {
            let agent = &state.agents[sixteen.first + lane];
            neighbours.sums = lanes.sums[lane].take();
            neighbours.ranked = lanes.ranked[lane].take();
            neighbours.people_counted = neighbours.ranked.as_ref().map(|_| lanes.people[lane]);
            match &context.bins {
                Some(bins) => bins.sweep(context, agent, neighbours),
                None => neighbours.clear(),
            }
            let memory = &mut sixteen.memory[lane * width..][..width];
            let counted;
            (sixteen.agents[lane], counted) = advance(context, agent, memory, neighbours);
            tally.counted.add(counted);
        }
    }
    tally
}

/// Where `agent` is after this step, and what it has counted. Its `memory` is updated in place.
pub(crate) fn advance(
    context: &StepContext,
    agent: &Agent,
    memory: &mut [Vec4],
    neighbours: &Neighbours,
) -> (Agent, Counters) {
    context.squads.write_formation_field(context, agent, memory);
    let mut me = Me::new(context, agent, memory, neighbours);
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
    let wish = if context.steers(agent) {
        if !group.blocked_sights.is_empty() {
            me.find_hidden(&group.blocked_sights);
        }
        me.held_steps.set(context.plan.steps_held(agent.group, me.position));
        let wish = evaluate(&me, &group.root);
        me.held_steps.set(1);
        me.hold_wish(wish);
        context.plan.memory.find(AgentField::Hit).inspect(|&field| me.remember(field, Vec4::ZERO));
        wish
    } else {
        me.held_wish()
    };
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
    if !context.plan.custom_behaviours.is_empty() && context.plan.has_limits_from_attributes() {
        me.update_limits(agent);
    }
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
    /// Counts the agent's own candidates, whichever path it takes.
    fn count_candidates(&mut self, context: &StepContext, agent: &Agent) {
        let Some(bins) = &context.bins else { return };
        let group = &context.plan.groups[agent.group as usize];
        let reaches =
            [group.avoidance_reach(), if context.steers(agent) { group.reach } else { 0.0 }];
        for reach in reaches.into_iter().filter(|&reach| reach > 0.0) {
            let mut total = 0;
            bins.strips(agent.position.into(), reach, |strip| total += strip.len() as u64);
            self.searches += 1;
            self.candidates += total.min(context.plan.scene.max_candidates.into());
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
