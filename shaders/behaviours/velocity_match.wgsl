#import shared/steering targets/point

struct VelocityMatch {
    velocity: vec3f,
    aim: Target,
    time_to_target: f32,
    fixed: bool,
}

fn velocity_match(me: Me, p: VelocityMatch) -> Steering {
    if !p.fixed && !p.aim.exists {
        return Steering();
    }
    return reach_velocity(me, select(p.aim.velocity, p.velocity, p.fixed), p.time_to_target);
}
