//! Finding neighbours: by a grid as the GPU does, or by all pairs as the oracle.

mod grid;
mod sweep;

pub(crate) use grid::Bins;

use super::shared::*;
use crate::Agent;

/// Examines everyone. It shares nothing with either grid, and never samples.
pub(crate) fn all_pairs(moment: &Moment, me: &Agent, neighbours: &mut Neighbours) {
    let reach = moment.plan.groups[me.group as usize].reach;
    neighbours.start(1);
    if reach > 0.0 {
        moment
            .state
            .agents
            .iter()
            .for_each(|other| neighbours.examine(moment.plan, me, other, reach));
    }
}
