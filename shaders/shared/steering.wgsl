// What a behaviour yields, and the few ways in which behaviours arrive at it.
// needs shared/me

struct Steering {
    linear: vec3f,
    angular: f32,
}

// Stands in a stored steering's `angular` when the agent just faces along its velocity.
const NOT_TURNING = FAR;

const MODEL_VELOCITY = 0u;

fn weighted(steering: Steering, weight: f32) -> Steering {
    return Steering(steering.linear * weight, steering.angular * weight);
}

fn added(a: Steering, b: Steering) -> Steering {
    return Steering(a.linear + b.linear, a.angular + b.angular);
}

fn within_limits(me: Me, steering: Steering) -> Steering {
    let most = me.max_angular_acceleration;
    return Steering(limited(steering.linear, me.max_acceleration), clamp(steering.angular, -most, most));
}

fn accelerate(me: Me, acceleration: vec3f) -> Steering {
    return Steering(limited(acceleration, me.max_acceleration), 0.0);
}

// Less than a step would overshoot.
fn response_time(time_to_target: f32) -> f32 {
    return max(time_to_target, world.dt);
}

fn reach_velocity(me: Me, wanted: vec3f, time_to_target: f32) -> Steering {
    if me.kinematic {
        return accelerate(me, wanted);
    }
    return accelerate(me, (wanted - me.velocity) / response_time(time_to_target));
}

fn head_along(me: Me, direction: vec3f, model: u32, time_to_target: f32) -> Steering {
    if model == MODEL_VELOCITY {
        return reach_velocity(me, unit(direction) * me.max_speed, time_to_target);
    }
    return accelerate(me, unit(direction) * me.max_acceleration);
}
