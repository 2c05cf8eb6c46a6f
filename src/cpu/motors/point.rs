//! A body that does what it is asked, within its limits.

use crate::cpu::shared::*;

/// What a motor makes of a wish.
pub(crate) struct Drive {
    pub velocity: Vec3,
    pub rotation: f32,
}

pub(crate) fn point(me: &Me, wish: Steering) -> Drive {
    let allowed = me.within_limits(wish);
    let velocity = (me.velocity + allowed.linear * me.dt) * (-me.drag * me.dt).exp();
    let rotation = me.rotation + allowed.angular * me.dt;
    Drive {
        velocity: limited(velocity, me.max_speed),
        rotation: rotation.clamp(-me.max_rotation, me.max_rotation),
    }
}
