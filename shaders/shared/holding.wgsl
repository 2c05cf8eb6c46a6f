// Steering at a lower rate. An agent steers in the first step and in every so many after it, and
// holds its wish in between. `shared/arrival` holds its destination likewise.
#import shared/steering

fn is_steering_step(me: Me, steps: u32) -> bool {
    return (me.step - 1u) % steps == 0u;
}

fn hold_wish(me: Me, wish: Steering) {
    remember(me, WISH_FIELD, vec4f(in_space(wish.linear), wish.angular));
    if HAS_INTENT {
        remember(me, INTENT_FIELD, min(intent, vec4f(NO_PLACE)));
    }
}

fn held_wish(me: Me) -> Steering {
    if HAS_INTENT {
        intent = recall(me, INTENT_FIELD);
    }
    let held = recall(me, WISH_FIELD);
    return Steering(held.xyz, held.w);
}
