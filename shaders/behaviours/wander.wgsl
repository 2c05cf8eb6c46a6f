// The memory field holds the direction from the circle's centre to the wander point, as (forward,
// left, up).
#import shared/approach

const WANDER_FACE = 1u;

struct Wander {
    radius: f32,
    offset: f32,
    rate: f32,
    mode: u32,
    time_to_target: f32,
    memory_field: u32,
    course_field: u32,
}

fn wander(me: Me, p: Wander) -> Steering {
    let last = unit_or(in_space(recall(me, p.memory_field).xyz), vec3f(1.0, 0.0, 0.0));
    // Each component has variance 1, and √dt makes the walk the same at any step rate.
    let noise = (unit_cube(random_bits(me.id, me.step, STREAM_BEHAVIOUR + p.memory_field)) - 0.5) * sqrt(12.0);
    let drift = across(in_space(noise), last) * p.rate * sqrt(steering_dt());
    let turn = heading(within_a_turn(length(drift)));
    let spot = last * turn.x + unit(drift) * turn.y;
    remember(me, p.memory_field, vec4f(spot, 0.0));

    let toward = me.forward * (p.offset + p.radius * spot.x) + (me.left * spot.y + me.up * spot.z) * p.radius;
    if p.mode == WANDER_FACE {
        // Orientation only turns about z, so the thrust takes its climb from the point.
        let thrust = unit(me.forward + UP * unit(toward).z) * me.max_acceleration;
        return Steering(thrust, turn_toward(me, toward, Approach(0.0, -FAR, p.time_to_target)).angular);
    }
    if me.kinematic {
        // With no inertia the agent would turn by the whole angle in every step, so the course lags
        // instead.
        let last_course = unit_or(in_space(recall(me, p.course_field).xyz), me.forward);
        let course = mix(last_course, unit(toward), steering_dt() / response_time(p.time_to_target));
        remember(me, p.course_field, vec4f(course, 0.0));
        return head_along(me, course, MODEL_VELOCITY, p.time_to_target);
    }
    return head_along(me, toward, MODEL_VELOCITY, p.time_to_target);
}
