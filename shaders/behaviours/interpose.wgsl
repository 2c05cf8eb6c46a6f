#import shared/approach targets/point

struct Interpose {
    aim: Target,
    other: Target,
    share: f32,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn interpose(me: Me, p: Interpose) -> Steering {
    if !p.aim.exists || !p.other.exists {
        return Steering();
    }
    let place = p.aim.offset + offset_between(p.aim.offset, p.other.offset) * p.share;
    let approach = Approach(p.target_radius, p.slow_radius, p.time_to_target);
    return arrive_at(me, offset_between(vec3f(), place), vec3f(), approach);
}
