#import shared/steering targets/point

struct Seek {
    aim: Target,
    model: u32,
    time_to_target: f32,
}

fn seek(me: Me, p: Seek) -> Steering {
    if !p.aim.exists {
        return Steering();
    }
    record_intent_place(p.aim.offset);
    return head_along(me, p.aim.offset, p.model, p.time_to_target);
}
