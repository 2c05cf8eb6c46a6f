//! Finding neighbours: by a grid as the GPU does, or by all pairs as the oracle.

mod grid;
mod sort;
mod strips;
mod sweep;

pub(crate) use grid::Bins;

use super::shared::*;
use crate::Agent;

/// Examines every agent. It shares no code with the CPU's or the GPU's grid, and never samples.
pub(crate) fn all_pairs(context: &StepContext, me: &Agent, neighbours: &mut Neighbours) {
    neighbours.find(context, me, |neighbours, reach| {
        for index in 0..context.state.agents.len() {
            neighbours.examine(context.plan, me, &context.state.agents, index, reach);
        }
    });
}
