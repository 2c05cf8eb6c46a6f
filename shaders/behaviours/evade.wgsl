#import behaviours/flee behaviours/pursue

struct Evade {
    aim: Target,
    radius: f32,
    max_prediction: f32,
    estimate: u32,
    model: u32,
    time_to_target: f32,
}

fn evade(me: Me, p: Evade) -> Steering {
    if !is_threat(p.aim, p.radius) {
        return Steering();
    }
    return head_along(me, -predicted_offset(me, p.aim, p.estimate, p.max_prediction), p.model, p.time_to_target);
}
