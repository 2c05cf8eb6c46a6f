//! A body that does what it is asked, within its limits.

use super::drive::Drive;
use crate::cpu::shared::*;
use crate::scene::PointMotor;

pub(super) fn point(me: &Me, _: &PointMotor, wish: Steering, turning: bool) -> Drive {
    let allowed = me.within_limits(wish);
    let velocity = (me.velocity + allowed.linear * me.dt) * (-me.drag * me.dt).exp();
    let rotation = me.rotation + allowed.angular * me.dt;
    Drive {
        velocity: limited(velocity, me.max_speed),
        rotation: rotation.clamp(-me.max_rotation, me.max_rotation),
        turning,
        chassis: None,
    }
}
