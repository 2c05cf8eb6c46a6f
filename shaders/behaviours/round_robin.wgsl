#import shared/fold

// Steps count from 1, so agent 0 starts with the first child.
fn round_robin_wants(me: Me, fold: Fold, child: u32, children: u32) -> bool {
    return ((me.step - 1u) / held_steps + me.id) % children == child;
}

fn round_robin_add(me: Me, fold: Fold, steering: Steering, weight: f32) -> Fold {
    return Fold(weighted(steering, weight), vec2f());
}

fn round_robin(me: Me, fold: Fold) -> Steering {
    return within_limits(me, fold.steering);
}
