// The tally is 1 once a child's weighted result has exceeded `epsilon`.
#import shared/fold

struct Priority {
    epsilon: f32,
}

fn priority_wants(me: Me, p: Priority, fold: Fold, child: u32, children: u32) -> bool {
    return fold.tally.x == 0.0;
}

fn priority_add(me: Me, p: Priority, fold: Fold, steering: Steering, weight: f32) -> Fold {
    let part = weighted(steering, weight);
    return Fold(part, vec2f(f32(max(length(part.linear), abs(part.angular)) > p.epsilon)));
}

fn priority(me: Me, p: Priority, fold: Fold) -> Steering {
    return within_limits(me, fold.steering);
}
