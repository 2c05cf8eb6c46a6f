#import shared/approach targets/point

struct OffsetPursuit {
    aim: Target,
    offset: vec3f,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn offset_pursuit(me: Me, p: OffsetPursuit) -> Steering {
    if !p.aim.exists {
        return Steering();
    }
    let forward = heading(p.aim.orientation);
    let place = p.aim.offset + forward * p.offset.x + cross(UP, forward) * p.offset.y + UP * p.offset.z;
    let approach = Approach(p.target_radius, p.slow_radius, p.time_to_target);
    return arrive_at(me, offset_between(vec3f(), place), p.aim.velocity, approach);
}
