//! The last stage of a scene whose agents come and go.

pub(crate) mod sinks;
pub(crate) mod sources;

use super::shared::*;
use crate::agent::{Counters, State};

/// Removes from `next` the agents that leave, and adds new ones.
pub(crate) fn renew(context: &StepContext, next: &mut State, counted: &mut Counters) {
    let (spawned, blocked) = sources::emit(context);
    next.retain(|agent, memory| !sinks::leaves(context, agent, memory, counted));
    next.agents.extend(spawned.agents);
    next.memory.extend(spawned.memory);
    counted.blocked_spawns += u64::from(blocked);
}
