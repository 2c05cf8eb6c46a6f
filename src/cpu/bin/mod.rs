//! Finding neighbours: by a grid as the GPU does, or by all pairs as the oracle.

mod grid;
mod sweep;

pub(crate) use grid::Bins;

use super::shared::*;
use crate::Agent;

/// Examines everyone. It shares nothing with either grid, and never samples.
pub(crate) fn all_pairs(moment: &Moment, me: &Agent, neighbours: &mut Neighbours) {
    neighbours.find(moment.plan, me.group, |neighbours, reach| {
        for other in &moment.state.agents {
            neighbours.examine(moment.plan, me, other, reach);
        }
    });
}
