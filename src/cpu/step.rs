//! One step, stage by stage.

use super::ballistics::{advance_pool, fill_landing_grids};
use super::{bin::Bins, formations::Squads, population, routes, shared::*, steer, survey::Survey};
use crate::agent::State;
use crate::ballistics::PoolEntry;
use crate::compile::{Plan, Stage};
use crate::{Counters, Event};
use std::sync::Arc;

pub(crate) struct Step<'a> {
    pub context: StepContext<'a>,
    /// The state after the step, as far as the stages so far have made it.
    pub next: State,
    counted: Counters,
}

impl<'a> Step<'a> {
    /// The bin stage reorders `state`, and the stages before steering may write its memory fields.
    pub fn new(plan: &'a Plan, state: &'a mut State) -> Self {
        let next = State {
            step: state.step.wrapping_add(1),
            shared: state.shared.clone(),
            ..State::default()
        };
        Self { context: StepContext::new(plan, state), next, counted: Counters::default() }
    }

    pub fn run(&mut self, stage: Stage) {
        let Self { context, next, counted } = self;
        let plan = context.plan;
        match stage {
            Stage::Bin => context.bins = Bins::sort(plan, context.state),
            Stage::Survey => context.survey = Survey::new(plan, context.state),
            Stage::Formations => context.squads = Squads::new(plan, context.state),
            Stage::Weapons => {
                context.spots = fill_landing_grids(plan, context.state);
                let pool = advance_pool(context, counted);
                let words = bytemuck::cast_slice(&pool).to_vec();
                Arc::make_mut(&mut next.shared).insert(PoolEntry::POOL.into(), words);
            }
            Stage::Steer => steer::advance_all(context, next, counted),
            Stage::Routes => routes::update_fields(context, next),
            // Each agent was integrated as soon as it had steered, which saves storing its wish.
            Stage::Integrate => {}
            Stage::Population => population::renew(context, next, counted),
        }
    }

    /// Runs the stages before steering. Single agents can then be given to [`steer::advance`].
    pub fn run_up_to_steering(&mut self) {
        let earlier = self.context.plan.stages().take_while(|&stage| stage != Stage::Steer);
        earlier.for_each(|stage| self.run(stage));
    }

    /// The next state, and what this step alone has counted and raised.
    pub fn finish(self) -> (State, Counters, Vec<Event>) {
        let Self { context, next, counted } = self;
        (next, counted, context.take_events())
    }
}
