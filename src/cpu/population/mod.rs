//! The last stage of a scene whose agents come and go.

pub(crate) mod sinks;
pub(crate) mod sources;

use super::shared::*;
use crate::agent::{Counters, State};

/// Removes from `next` the agents that leave, and adds new ones.
pub(crate) fn renew(context: &StepContext, next: &mut State, counted: &mut Counters) {
    let (spawned, blocked) = sources::emit(context);
    let (width, mut kept) = (context.plan.memory.width as usize, 0);
    for index in 0..next.agents.len() {
        let fields = index * width..(index + 1) * width;
        if !sinks::leaves(context, &next.agents[index], &next.memory[fields.clone()], counted) {
            next.agents[kept] = next.agents[index];
            next.memory.copy_within(fields, kept * width);
            kept += 1;
        }
    }
    next.agents.truncate(kept);
    next.memory.truncate(kept * width);
    next.agents.extend(spawned.agents);
    next.memory.extend(spawned.memory);
    counted.blocked_spawns += u64::from(blocked);
}
