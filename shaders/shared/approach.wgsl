// Slowing to a stop at a place or at an angle.
#import shared/steering

struct Approach {
    target_radius: f32,
    slow_radius: f32,
    time_to_target: f32,
}

fn approach_speed(gap: f32, closing: f32, top_speed: f32, braking: f32, approach: Approach) -> f32 {
    if gap <= approach.target_radius {
        return 0.0;
    }
    let braking_distance = top_speed * top_speed / max(2.0 * braking, 1e-9);
    let slow_radius = select(braking_distance, approach.slow_radius, is_given(approach.slow_radius));
    let ramp = top_speed * gap / max(slow_radius, gap);
    // The velocity lags behind the wish, so the ground covered meanwhile is no use for braking.
    let lag = response_time(approach.time_to_target) - select(world.dt, 0.0, EXPLICIT);
    let room = max(gap - max(closing, 0.0) * lag, 0.0);
    // The speed that whole steps of braking can shed in that room, written so as not to cancel.
    let half_step = 0.5 * braking * steering_dt();
    let stoppable = 2.0 * braking * room / max(sqrt(half_step * half_step + 2.0 * braking * room) + half_step, 1e-20);
    return min(ramp, min(stoppable, room / steering_dt()));
}

// `approach_speed` for a body that needs no room to brake.
fn kinematic_speed(gap: f32, closing: f32, top_speed: f32, approach: Approach) -> f32 {
    if gap <= approach.target_radius {
        return 0.0;
    }
    let slow_radius = select(top_speed * response_time(approach.time_to_target), approach.slow_radius, is_given(approach.slow_radius));
    let room = max(gap - select(0.0, max(closing, 0.0) * world.dt, EXPLICIT), 0.0);
    return min(top_speed * gap / max(slow_radius, gap), room / steering_dt());
}

// Comes to rest at a place `offset` away, or keeps pace with it if it moves at `velocity`.
fn arrive_at(me: Me, offset: vec3f, velocity: vec3f, approach: Approach) -> Steering {
    record_intent_place(offset);
    let direction = unit(offset);
    let closing = dot(me.velocity - velocity, direction);
    var speed = approach_speed(length(offset), closing, me.max_speed, me.max_acceleration, approach);
    if me.kinematic {
        speed = kinematic_speed(length(offset), closing, me.max_speed, approach);
    }
    return reach_velocity(me, limited(velocity + direction * speed, me.max_speed), approach.time_to_target);
}

fn turn_to(me: Me, orientation: f32, approach: Approach) -> Steering {
    let turn = within_a_turn(orientation - me.orientation);
    if me.kinematic {
        return Steering(vec3f(), sign(turn) * kinematic_speed(abs(turn), me.rotation * sign(turn), me.max_rotation, approach));
    }
    let most = me.max_angular_acceleration;
    let wanted = sign(turn) * approach_speed(abs(turn), me.rotation * sign(turn), me.max_rotation, most, approach);
    return Steering(vec3f(), clamp((wanted - me.rotation) / response_time(approach.time_to_target), -most, most));
}

fn turn_toward(me: Me, direction: vec3f, approach: Approach) -> Steering {
    if is_zero(vec3f(direction.xy, 0.0)) {
        return Steering();
    }
    return turn_to(me, bearing(direction), approach);
}
