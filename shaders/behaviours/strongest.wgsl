// The tally is the size to beat, as a share of the agent's limits.
#import shared/fold

// Children at their limit differ only by rounding, which must not pick the winner.
const WINNING_MARGIN = 1.0001;

fn strongest_wants(me: Me, fold: Fold, child: u32, children: u32) -> bool {
    return true;
}

fn strongest_add(me: Me, fold: Fold, steering: Steering, weight: f32) -> Fold {
    let linear_share = length(steering.linear) / max(me.max_acceleration, TINY);
    let angular_share = abs(steering.angular) / max(me.max_angular_acceleration, TINY);
    let size = max(linear_share, angular_share) * weight;
    if size > fold.tally.x {
        return Fold(weighted(steering, weight), vec2f(size * WINNING_MARGIN));
    }
    return fold;
}

fn strongest(me: Me, fold: Fold) -> Steering {
    return within_limits(me, fold.steering);
}
