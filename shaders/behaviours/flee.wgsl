#import shared/steering targets/point

struct Flee {
    aim: Target,
    radius: f32,
    model: u32,
    time_to_target: f32,
}

fn is_threat(aim: Target, radius: f32) -> bool {
    return aim.exists && (!is_given(radius) || length(aim.offset) < radius);
}

fn flee(me: Me, p: Flee) -> Steering {
    if !is_threat(p.aim, p.radius) {
        return Steering();
    }
    return head_along(me, -p.aim.offset, p.model, p.time_to_target);
}
