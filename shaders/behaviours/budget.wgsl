// The tally is the linear and the angular acceleration spent so far.
#import shared/fold

fn budget_wants(me: Me, fold: Fold, child: u32, children: u32) -> bool {
    return true;
}

fn budget_add(me: Me, fold: Fold, steering: Steering, weight: f32) -> Fold {
    let left = max(vec2f(me.max_acceleration, me.max_angular_acceleration) - fold.tally, vec2f());
    let asked = weighted(steering, weight);
    let part = Steering(limited(asked.linear, left.x), clamp(asked.angular, -left.y, left.y));
    return Fold(added(fold.steering, part), fold.tally + vec2f(length(part.linear), abs(part.angular)));
}

fn budget(me: Me, fold: Fold) -> Steering {
    return fold.steering;
}
