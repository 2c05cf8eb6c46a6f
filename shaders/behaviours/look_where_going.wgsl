#import shared/approach

struct LookWhereGoing {
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn look_where_going(me: Me, p: LookWhereGoing) -> Steering {
    if !is_moving(me, vec3f(me.velocity.xy, 0.0)) {
        return Steering();
    }
    return turn_toward(me, me.velocity, Approach(p.target_radius, p.slow_radius, p.time_to_target));
}
