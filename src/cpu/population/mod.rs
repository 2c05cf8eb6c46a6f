//! The last stage of a scene whose agents come and go.

pub(crate) mod sinks;
pub(crate) mod sources;

use super::shared::*;
use crate::agent::State;

/// Removes from `next` those who leave, and adds the new. Returns how many found no room.
pub(crate) fn renew(context: &StepContext, next: &mut State) -> u32 {
    let (born, blocked) = sources::emit(context);
    let stays = |&index: &u32| {
        !sinks::leaves(context, &next.agents[index as usize], next.memory_of(index as usize))
    };
    *next = next.reordered(&Vec::from_iter((0..next.agents.len() as u32).filter(stays)));
    next.agents.extend(born.agents);
    next.memory.extend(born.memory);
    blocked
}
