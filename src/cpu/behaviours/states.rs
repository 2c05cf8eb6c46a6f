//! The memory field holds the current state, and the steps spent in it.

use super::{blend::blended, *};
use crate::compile::AgentField;
use crate::scene::{Condition, State, States, is_within_bounds};

pub(super) fn states(me: &Me, p: &States) -> Steering {
    let stored = me.recall(p.memory_field);
    let taken = present_state(me, p)
        .transitions
        .iter()
        .find(|transition| holds(me, &transition.when, stored.y));
    let (state, steps) =
        taken.map_or((stored.x, stored.y), |transition| (transition.next as f32, 0.0));
    me.remember(p.memory_field, Vec4::new(state, steps + me.held_steps.get() as f32, 0.0, 0.0));
    let state = present_state(me, p);
    let result = blended(me, &state.steer, false);
    me.trace(move |trace| {
        trace.results.insert(Node::of(state), result);
        trace.choose(Node::of(p), Node::of(state), result);
    });
    result
}

pub(super) fn present_state<'a>(me: &Me, p: &'a States) -> &'a State {
    &p.of[(me.recall(p.memory_field).x as usize).min(p.of.len() - 1)]
}

fn holds(me: &Me, condition: &Condition, steps: f32) -> bool {
    let find = |target| me.find_within(target, condition.search_limit().unwrap_or(f32::MAX));
    let is_near = |target, distance| find(target).is_some_and(|aim| aim.offset.length() < distance);
    // The hundredth keeps rounding from adding a step to a whole number of them.
    let has_lasted = |seconds| (steps + 0.01) * me.dt >= seconds;
    match condition {
        Condition::Near(p) => is_near(&p.target, p.distance),
        Condition::Far(p) => !is_near(&p.target, p.distance),
        Condition::Neighbours(p) => {
            let count = me.sees(p.sight).count() as f32 * me.neighbours.stride as f32;
            is_within_bounds(count, p.at_least, p.at_most)
        }
        Condition::After(p) => has_lasted(me.own_or(&p.seconds_from, p.seconds)),
        Condition::Attribute(p) => {
            is_within_bounds(me.attributes()[p.index as usize], p.at_least, p.at_most)
        }
        Condition::Hit(_) => me.recall(me.plan.memory[AgentField::Hit]).x != 0.0,
        Condition::Sees(p) => find(&p.target).is_some_and(|aim| {
            let apart = aim.offset.length();
            p.distance.is_none_or(|most| apart < most)
                && aim.offset.dot(me.forward) >= p.min_cosine * apart
                && me.is_line_clear(aim.offset)
        }),
        // The agent stays stuck until it gets somewhere, so each state has as long to try.
        Condition::Stuck(_) => me.is_stuck() && has_lasted(STUCK_AFTER),
        Condition::Arrived(p) => me.find(&p.target).is_some_and(|aim| {
            aim.offset.length() <= p.distance && me.velocity.distance(aim.velocity) <= p.speed
        }),
    }
}
