#import shared/approach shared/arrival

struct Arrive {
    aim: Target,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn arrive(me: Me, p: Arrive) -> Steering {
    if !p.aim.exists {
        return Steering();
    }
    if is_zero(p.aim.velocity) {
        record_destination(me, p.aim.offset, p.target_radius);
    }
    return arrive_at(me, p.aim.offset, vec3f(), Approach(p.target_radius, p.slow_radius, p.time_to_target));
}
