//! The second stage, and with it the whole step of one agent.

use super::shared::*;
use super::{
    behaviours::{evaluate, turns_now},
    integrate::integrate,
};
use crate::Agent;

/// Where `agent` is after this step. Its `memory` is updated in place.
pub(crate) fn advance(
    moment: &Moment,
    agent: &Agent,
    memory: &mut [Vec4],
    neighbours: &Neighbours,
) -> Agent {
    let me = Me::new(moment, agent, memory, neighbours);
    let group = &moment.plan.groups[agent.group as usize];
    let wish = evaluate(&me, &group.root);
    me.turning.set(group.turns && turns_now(&me, &group.root));
    integrate(&me, wish)
}
