use super::*;
use crate::scene::Strongest;

/// Children at their limit differ only by rounding, which must not pick the winner.
const WINNING_MARGIN: f32 = 1.0001;

pub(super) fn strongest(me: &Me, p: &Strongest) -> Steering {
    let (mut best, mut to_beat) = (Steering::NONE, 0.0);
    for child in &p.of {
        let steering = evaluate(me, child);
        let linear_share = steering.linear.length() / me.max_acceleration.max(TINY);
        let angular_share = steering.angular.abs() / me.max_angular_acceleration.max(TINY);
        let size = linear_share.max(angular_share) * me.weight_of(child);
        if size > to_beat {
            (best, to_beat) = (steering.weighted(me.weight_of(child)), size * WINNING_MARGIN);
            me.trace(move |trace| trace.choose(Node::of(p), Node::of(child), best));
        }
    }
    me.within_limits(best)
}
