//! The last stage of a scene whose agents come and go.

pub(crate) mod sinks;
pub(crate) mod sources;
mod waiting;

use super::shared::*;
use crate::agent::{Counters, State};
use crate::compile::Schedule;
use std::sync::Arc;

/// Removes from `next` the agents that leave, and adds new ones.
pub(crate) fn renew(context: &StepContext, next: &mut State, counted: &mut Counters) {
    let sources::Emitted { spawned, blocked, waiting } = sources::emit(context);
    if !waiting.is_empty() {
        Arc::make_mut(&mut next.shared).insert(Schedule::WAITING.into(), waiting);
    }
    next.retain(|agent, memory| !sinks::leaves(context, agent, memory, counted));
    next.agents.extend(spawned.agents);
    next.memory.extend(spawned.memory);
    counted.blocked_spawns += u64::from(blocked);
}
