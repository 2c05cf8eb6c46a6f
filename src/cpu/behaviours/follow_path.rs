use super::*;
use crate::cpu::guides::path::next_on_path;
use crate::scene::{FollowPath, Model, PathMode};

/// Below this share of its greatest speed along a corridor, an agent is steered along it even when
/// inside.
const PATH_MIN_SPEED_SHARE: f32 = 0.5;

pub(super) fn follow_path(me: &Me, p: &FollowPath) -> Steering {
    // Seconds at full speed that cover the braking distance, and enough that the response lag
    // cannot make the agent weave.
    let braking = me.max_speed / (2.0 * me.max_acceleration).max(1e-9);
    let lead = braking.max(3.0 * me.response_time(p.time_to_target)).min(1e4);
    let look_ahead = p.look_ahead.unwrap_or(me.max_speed * lead);
    let chases = p.mode == PathMode::Chase;
    let probe = me.position + me.velocity * if chases { 0.0 } else { p.prediction.unwrap_or(lead) };
    let next = next_on_path(me, &p.polyline, p.memory_field, probe, look_ahead, chases);

    if p.mode == PathMode::Corridor {
        let is_inside =
            me.plan.space.offset_between(probe, next.nearest).length() < p.radius - me.radius;
        let speed_along_path =
            me.velocity.dot(unit(me.plan.space.offset_between(next.nearest, next.ahead)));
        let end_is_far = next.beyond.is_none_or(|beyond| beyond > me.max_speed * lead);
        if is_inside && speed_along_path > PATH_MIN_SPEED_SHARE * me.max_speed && end_is_far {
            return Steering::NONE;
        }
    }
    let offset = me.offset_to(next.ahead);
    let Some(beyond) = next.beyond else {
        return me.head_along(offset, Model::Velocity, p.time_to_target);
    };
    // Brakes for the end as if the rest of the path ran straight on.
    let FollowPath { target_radius, time_to_target, .. } = *p;
    let approach = Approach { target_radius, slow_radius: None, time_to_target };
    me.arrive_at(offset + unit(offset) * beyond, Vec3::ZERO, approach)
}
