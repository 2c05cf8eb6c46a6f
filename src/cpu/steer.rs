//! The second stage, and with it the whole step of one agent.

use super::shared::*;
use super::{
    behaviours::{evaluate, turns_now},
    formations::carry,
    integrate::integrate,
};
use crate::Agent;

/// What obstacles did to one agent in one step.
pub(crate) struct Mishaps {
    pub touched: bool,
    /// The stages in which its searches were cut short.
    pub capped: u64,
}

/// Where `agent` is after this step. Its `memory` is updated in place.
pub(crate) fn advance(
    moment: &Moment,
    agent: &Agent,
    memory: &mut [Vec4],
    neighbours: &Neighbours,
) -> (Agent, Mishaps) {
    moment.squads.brief(moment, agent, memory);
    let me = Me::new(moment, agent, memory, neighbours);
    let carried_to = me.place_slot();
    let group = &moment.plan.groups[agent.group as usize];
    me.reload();
    me.trace(|trace| {
        trace.limit = me.max_acceleration;
        trace.slot = me.slot.get().map(|slot| me.position + slot.offset);
    });
    let wish = evaluate(&me, &group.root);
    me.turning.set(group.turns && turns_now(&me, &group.root));
    if let Some(slot) = moment.plan.scene.group[agent.group as usize].motor.handling().intent_slot()
    {
        me.remember(slot, me.intent.get());
    }
    me.settle_arrival();
    let capped_in_steering = me.search_budget.renew();
    let moved = integrate(&me, wish);
    let moved = carried_to.map_or(moved, |slot| carry(&me, slot));
    let capped = u64::from(capped_in_steering) + u64::from(me.search_budget.is_overdrawn());
    (moved, Mishaps { touched: me.touched.get(), capped })
}
