use super::*;
use crate::scene::Interpose;

pub(super) fn interpose(me: &Me, p: &Interpose) -> Steering {
    let Some((aim, other)) = me.find(&p.target).zip(me.find(&p.other)) else {
        return Steering::NONE;
    };
    let place = aim.offset + me.plan.space.offset_between(aim.offset, other.offset) * p.share;
    me.arrive_at(me.plan.space.offset_between(Vec3::ZERO, place), Vec3::ZERO, approach_of!(p))
}
