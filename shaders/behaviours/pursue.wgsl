#import shared/steering targets/point

const ESTIMATE_MAX_SPEED = 1u;

struct Pursue {
    aim: Target,
    max_prediction: f32,
    estimate: u32,
    model: u32,
    time_to_target: f32,
}

// The offset to where the target will be after the time that the agent needs to reach the target's
// present position.
fn predicted_offset(me: Me, aim: Target, estimate: u32, max_prediction: f32) -> vec3f {
    let speed = select(length(me.velocity), me.max_speed, estimate == ESTIMATE_MAX_SPEED);
    let apart = length(aim.offset);
    let predicted = aim.offset + aim.velocity * min(apart / max(speed, 1e-12), max_prediction);
    // A target that comes straight on at the agent's speed is predicted to be right here, and
    // rounding alone would give the direction.
    return select(predicted, aim.offset, length(predicted) < 0.01 * apart);
}

fn pursue(me: Me, p: Pursue) -> Steering {
    if !p.aim.exists {
        return Steering();
    }
    let offset = predicted_offset(me, p.aim, p.estimate, p.max_prediction);
    record_intent_place(offset);
    return head_along(me, offset, p.model, p.time_to_target);
}
