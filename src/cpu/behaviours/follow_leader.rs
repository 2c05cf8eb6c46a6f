use super::*;
use crate::scene::{FollowLeader, Model};

pub(super) fn follow_leader(me: &Me, p: &FollowLeader) -> Steering {
    let Some(aim) = me.find(&p.target) else { return Steering::NONE };
    let ahead =
        if me.is_moving(aim.velocity) { unit(aim.velocity) } else { heading(aim.orientation) };
    let (along, aside) = (-aim.offset.dot(ahead), across(-aim.offset, ahead));
    if along > 0.0 && along < p.clear_length && aside.length() < 0.5 * p.clear_width {
        // Dead ahead, rounding would pick the side: even ids go left and odd ones right.
        let left = unit_or(Vec3::Z.cross(ahead), Vec3::Y);
        let by_id = if me.id.is_multiple_of(2) { left } else { -left };
        let side = if aside.length() > 1e-3 * along { aside } else { by_id };
        return me.head_along(side, Model::Velocity, p.time_to_target);
    }
    let behind = me.plan.space.offset_between(ahead * p.distance, aim.offset);
    me.arrive_at(behind, aim.velocity, approach_of!(p))
}
