//! One step, stage by stage.

use super::ballistics::{advance_pool, fill_landing_grids, take_hits};
use super::refit::make_room;
use super::{bin::Bins, formations::Squads, population, routes, shared::*, steer, survey::Survey};
use crate::agent::State;
use crate::ballistics::PoolEntry;
use crate::compile::{Plan, Stage};
use crate::{Counters, Event};
use fearless_simd::Level;
use std::sync::Arc;

pub(crate) struct Step<'a> {
    pub context: StepContext<'a>,
    /// The vector instructions for the fast path, or `None` for the plain path alone.
    pub level: Option<Level>,
    /// Its `next` is the state after the step, as far as the stages so far have made it.
    buffers: Buffers,
    counted: Counters,
}

/// What one step leaves for the next to fill again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buffers {
    next: State,
    bins: Option<Bins>,
}

impl<'a> Step<'a> {
    /// The bin stage reorders `state`, and the stages before steering may write its memory fields.
    pub fn new(plan: &'a Plan, state: &'a mut State, mut buffers: Buffers) -> Self {
        buffers.next.step = state.step.wrapping_add(1);
        buffers.next.shared = state.shared.clone();
        let (context, level) = (StepContext::new(plan, state), Some(Level::new()));
        Self { context, level, buffers, counted: Counters::default() }
    }

    pub fn run(&mut self, stage: Stage) {
        let Self { context, level, buffers: Buffers { next, bins }, counted } = self;
        let plan = context.plan;
        match stage {
            Stage::Bin => {
                context.bins = bins.take().or_else(|| Bins::new(plan));
                context.bins.iter_mut().for_each(|bins| bins.sort(context.state, next));
            }
            Stage::Survey => context.survey = Survey::new(plan, context.state),
            Stage::Formations => context.squads = Squads::new(plan, context.state),
            Stage::Weapons => {
                context.spots = fill_landing_grids(plan, context.state);
                let pool;
                (pool, context.hits) = advance_pool(context, counted);
                let words = bytemuck::cast_slice(&pool).to_vec();
                Arc::make_mut(&mut next.shared).insert(PoolEntry::POOL.into(), words);
            }
            Stage::Damage => take_hits(context),
            Stage::Steer => steer::advance_all(context, *level, next, counted),
            Stage::Routes => routes::update_fields(context, next),
            // Each agent was integrated as soon as it had steered, which saves storing its wish.
            Stage::Integrate => {}
            Stage::Population => population::renew(context, next, counted),
            Stage::Refit => make_room(plan, next),
        }
    }

    /// Runs the stages before steering. Single agents can then be given to [`steer::advance`].
    pub fn run_up_to_steering(&mut self) {
        let earlier = self.context.plan.stages().take_while(|&stage| stage != Stage::Steer);
        earlier.for_each(|stage| self.run(stage));
    }

    /// Makes the state that of the next step. Returns what this step alone has counted and raised.
    pub fn finish(self) -> (Counters, Vec<Event>, Buffers) {
        let Self { context, mut buffers, counted, .. } = self;
        let events = context.take_events();
        std::mem::swap(context.state, &mut buffers.next);
        buffers.bins = context.bins.or(buffers.bins);
        (counted, events, buffers)
    }
}
