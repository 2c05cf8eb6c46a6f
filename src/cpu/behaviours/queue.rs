use super::*;
use crate::scene::Queue;

pub(super) fn queue(me: &Me, p: &Queue) -> Steering {
    let course = unit(me.velocity);
    let in_my_lane = |other: &&Other| {
        let lane = me.radius + me.radius_of(other) + p.margin;
        other.offset.dot(course) > 0.0 && across(other.offset, course).length() < lane
    };
    let excess = |other: &Other| me.velocity.length() - other.velocity.dot(course).max(0.0);
    let excess = me.sees(p.sight).filter(in_my_lane).map(excess).fold(0.0, f32::max);
    if excess == 0.0 {
        return Steering::NONE;
    }
    me.reach_velocity(me.velocity - course * excess, p.time_to_target)
}
