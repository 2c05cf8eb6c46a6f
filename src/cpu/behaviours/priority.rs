use super::*;
use crate::scene::Priority;

pub(super) fn priority(me: &Me, p: &Priority) -> Steering {
    let mut part = Steering::NONE;
    for child in &p.of {
        part = evaluate(me, child).weighted(me.weight_of(child));
        me.trace(move |trace| trace.choose(Node::of(p), Node::of(child), part));
        if part.linear.length().max(part.angular.abs()) > p.epsilon {
            break;
        }
    }
    me.within_limits(part)
}
