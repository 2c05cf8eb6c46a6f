use super::*;
use crate::scene::Arrive;

pub(super) fn arrive(me: &Me, p: &Arrive) -> Steering {
    let Some(aim) = me.find(&p.target) else { return Steering::NONE };
    if is_zero(aim.velocity) {
        me.record_destination(aim.offset, p.target_radius);
    }
    me.arrive_at(aim.offset, Vec3::ZERO, approach_of!(p))
}
