use super::*;
use crate::scene::Arrive;

pub(super) fn arrive(me: &Me, p: &Arrive) -> Steering {
    let Some(aim) = me.find(&p.target) else { return Steering::NONE };
    if is_zero(aim.velocity) {
        me.record_destination(aim.offset, p.target_radius);
    }
    let is_taken = p.crowd.is_some_and(|crowd| me.is_taken(aim.offset, p.target_radius, crowd));
    let target_radius = if is_taken { f32::MAX } else { p.target_radius };
    me.arrive_at(aim.offset, Vec3::ZERO, Approach { target_radius, ..approach_of!(p) })
}
