//! The last stage of a scene whose agents come and go.

pub(crate) mod sinks;
pub(crate) mod sources;

use super::shared::*;
use crate::agent::{Counters, State};

/// Removes from `next` the agents that leave, and adds new ones.
pub(crate) fn renew(context: &StepContext, next: &mut State, counted: &mut Counters) {
    let (spawned, blocked) = sources::emit(context);
    let stays = |&index: &u32| {
        !sinks::leaves(
            context,
            &next.agents[index as usize],
            next.memory_of(index as usize),
            counted,
        )
    };
    *next = next.reordered(&Vec::from_iter((0..next.agents.len() as u32).filter(stays)));
    next.agents.extend(spawned.agents);
    next.memory.extend(spawned.memory);
    counted.blocked_spawns += u64::from(blocked);
}
