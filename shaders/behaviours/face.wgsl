#import shared/approach targets/point

struct Face {
    aim: Target,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn face(me: Me, p: Face) -> Steering {
    if !p.aim.exists {
        return Steering();
    }
    return turn_toward(me, p.aim.offset, Approach(p.target_radius, p.slow_radius, p.time_to_target));
}
