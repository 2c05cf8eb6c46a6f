use super::*;
use crate::scene::Budget;

pub(super) fn budget(me: &Me, p: &Budget) -> Steering {
    let mut sum = Steering::NONE;
    let (mut linear_left, mut angular_left) = (me.max_acceleration, me.max_angular_acceleration);
    for child in &p.of {
        let asked = evaluate(me, child).weighted(me.weight_of(child));
        let part = Steering {
            linear: limited(asked.linear, linear_left),
            angular: asked.angular.clamp(-angular_left, angular_left),
        };
        me.trace(move |trace| trace.parts.insert(Node::of(child), part));
        sum = sum.added(part);
        linear_left = (linear_left - part.linear.length()).max(0.0);
        angular_left = (angular_left - part.angular.abs()).max(0.0);
    }
    sum
}
