//! The memory field holds the direction from the circle's centre to the wander point, as (forward,
//! left, up).

use super::*;
use crate::random::unit_cube;
use crate::scene::{Model, Wander, WanderMode};

pub(super) fn wander(me: &Me, p: &Wander) -> Steering {
    let last = unit_or(me.recall(p.memory_field).truncate(), Vec3::X);
    // Each component has variance 1, and √dt makes the walk the same at any step rate.
    let noise = (unit_cube(me.random_bits(p.memory_field)) - 0.5) * 12.0_f32.sqrt();
    let drift = across(me.in_space(noise), last) * p.rate * me.steering_dt().sqrt();
    let (sin, cos) = within_a_turn(drift.length()).sin_cos();
    let spot = last * cos + unit(drift) * sin;
    me.remember(p.memory_field, spot.extend(0.0));

    let toward = me.forward * (p.offset + p.radius * spot.x)
        + (me.left * spot.y + me.up * spot.z) * p.radius;
    match p.mode {
        WanderMode::Seek if me.kinematic => {
            // With no inertia the agent would turn by the whole angle in every step, so the course
            // lags instead.
            let last_course = unit_or(me.recall(p.course_field).truncate(), me.forward);
            let course = last_course
                .lerp(unit(toward), me.steering_dt() / me.response_time(p.time_to_target));
            me.remember(p.course_field, course.extend(0.0));
            me.head_along(course, Model::Velocity, p.time_to_target)
        }
        WanderMode::Seek => me.head_along(toward, Model::Velocity, p.time_to_target),
        WanderMode::Face => {
            // Orientation only turns about z, so the thrust takes its climb from the point.
            let linear = unit(me.forward + Vec3::Z * unit(toward).z) * me.max_acceleration;
            let approach = Approach {
                target_radius: 0.0,
                slow_radius: None,
                time_to_target: p.time_to_target,
            };
            Steering { linear, ..me.turn_toward(toward, approach) }
        }
    }
}
