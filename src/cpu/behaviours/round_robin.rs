use super::*;
use crate::scene::RoundRobin;

pub(super) fn round_robin(me: &Me, p: &RoundRobin) -> Steering {
    // Steps count from 1, so agent 0 starts with the first child.
    let counter = (me.step.wrapping_sub(1) / me.held_steps.get()).wrapping_add(me.id) as usize;
    let Some(index) = counter.checked_rem(p.of.len()) else { return Steering::NONE };
    let child = &p.of[index];
    let part = evaluate(me, child).weighted(me.weight_of(child));
    me.trace(move |trace| trace.choose(Node::of(p), Node::of(child), part));
    me.within_limits(part)
}
