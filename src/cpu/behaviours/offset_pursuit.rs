use super::*;
use crate::scene::OffsetPursuit;

pub(super) fn offset_pursuit(me: &Me, p: &OffsetPursuit) -> Steering {
    let Some(aim) = me.find(&p.target) else { return Steering::NONE };
    let (forward, [x, y, z]) = (heading(aim.orientation), p.offset.0);
    let place = aim.offset + forward * x + Vec3::Z.cross(forward) * y + Vec3::Z * z;
    me.arrive_at(me.plan.space.offset_between(Vec3::ZERO, place), aim.velocity, approach_of!(p))
}
