use super::*;
use crate::scene::LookWhereGoing;

pub(super) fn look_where_going(me: &Me, p: &LookWhereGoing) -> Steering {
    if !me.is_moving(me.velocity.with_z(0.0)) {
        return Steering::NONE;
    }
    me.turn_toward(me.velocity, approach_of!(p))
}
