// What a behaviour yields, and the helpers that behaviours compute it with.
#import shared/me

struct Steering {
    linear: vec3f,
    angular: f32,
}

// The value of a stored steering's `angular` when the agent just faces along its velocity.
const NOT_TURNING = FAR;

const MODEL_VELOCITY = 0u;

const NO_PLACE = 1e9;
// Seconds in which a wish is to be met when no behaviour gives a response time.
const DEFAULT_RESPONSE_TIME = 0.1;

// What an acceleration cannot tell a motor that is bound to its facing; stored only for those. xy
// is the level offset to the nearest place that a behaviour aims for. z is the seconds for which
// the wish must act to give the wanted velocity, and w that behaviour's response time.
var<private> intent: vec4f = vec4f(NO_PLACE, 0.0, 0.0, 0.0);

// While behaviours are evaluated, the steps for which their wish will be held. Otherwise 1.
var<private> held_steps: u32 = 1u;

// The seconds until the agent steers again.
fn steering_dt() -> f32 {
    return world.dt * f32(held_steps);
}

fn record_intent_place(offset: vec3f) {
    intent = select(intent, vec4f(offset.xy, intent.zw), dot(offset.xy, offset.xy) < dot(intent.xy, intent.xy));
}

// Keeps the change of velocity that takes longest, of all the behaviours'.
fn record_intent_change(me: Me, change: f32, time_to_target: f32) {
    let response = response_time(time_to_target);
    let seconds = max(change / max(me.max_acceleration, 1e-9), response);
    intent = select(intent, vec4f(intent.xy, seconds, response), seconds >= intent.z);
}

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

// A response time shorter than the wish is held for would overshoot.
fn response_time(time_to_target: f32) -> f32 {
    return max(time_to_target, steering_dt());
}

fn reach_velocity(me: Me, wanted: vec3f, time_to_target: f32) -> Steering {
    if me.kinematic {
        return accelerate(me, wanted);
    }
    record_intent_change(me, length(wanted - me.velocity), time_to_target);
    return accelerate(me, (wanted - me.velocity) / response_time(time_to_target));
}

// The velocity that a wish aims for, by what this step's behaviours have recorded.
fn wanted_velocity(me: Me, wish: Steering) -> vec3f {
    let linear = in_space(within_limits(me, wish).linear);
    let seconds = select(response_time(DEFAULT_RESPONSE_TIME), intent.z, intent.z > 0.0);
    return select(limited(me.velocity + linear * seconds, me.max_speed), linear, me.kinematic);
}

fn head_along(me: Me, direction: vec3f, model: u32, time_to_target: f32) -> Steering {
    if model == MODEL_VELOCITY {
        return reach_velocity(me, unit(direction) * me.max_speed, time_to_target);
    }
    record_intent_change(me, 2.0 * me.max_speed, time_to_target);
    return accelerate(me, unit(direction) * me.max_acceleration);
}
