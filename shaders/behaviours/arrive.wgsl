#import shared/approach shared/arrival

struct Arrive {
    aim: Target,
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn arrive(me: Me, p: Arrive) -> Steering {
    return arrive_within(me, p, p.target_radius);
}

// Only brakes within `radius` of the target.
fn arrive_within(me: Me, p: Arrive, radius: f32) -> Steering {
    if !p.aim.exists {
        return Steering();
    }
    if is_zero(p.aim.velocity) {
        record_destination(me, p.aim.offset, p.target_radius);
    }
    return arrive_at(me, p.aim.offset, vec3f(), Approach(radius, p.slow_radius, p.time_to_target));
}
