//! A move over platforms: stopped by their sides, and falling or flying without steering.

use super::{edges::Move, solid::moved_by};
use crate::EventKind;
use crate::compile::AgentField;
use crate::cpu::shared::*;

/// Which axes of a move can be kept without entering ground above `z`.
fn open_axes(me: &Me, travel: Vec3, z: f32) -> Vec3 {
    let is_open = |axes: &Vec3| {
        let end = me.position + travel * axes;
        let end = if me.plan.space.wraps { me.plan.space.wrapped(end) } else { end };
        me.plan.terrain.ground_at(end) <= z + STEP_HEIGHT
    };
    [Vec3::X + Vec3::Y, Vec3::X, Vec3::Y].into_iter().find(is_open).unwrap_or(Vec3::ZERO)
}

pub(crate) fn moved_over_ground(me: &Me, travel: Vec3, velocity: Vec3) -> Move {
    if me.plan.memory.find(AgentField::Height).is_none() {
        return moved_by(me, travel, velocity);
    }
    let (height, gravity) = (me.height(), me.plan.scene.gravity);
    let (travel, velocity) =
        if height.airborne { (me.velocity * me.dt, me.velocity) } else { (travel, velocity) };
    let axes = open_axes(me, travel, height.z);
    let mut moved = moved_by(me, travel * axes, velocity * axes);
    let mut ground = me.plan.terrain.ground_at(moved.position);
    // A wall or an edge of the world can turn a move into the side of a platform.
    if ground > height.z + STEP_HEIGHT {
        (moved, ground) = (Move { position: me.position, velocity: Vec3::ZERO }, height.ground);
    }

    let z = height.z + (height.climb - 0.5 * gravity * me.dt) * me.dt;
    let climb = height.climb - gravity * me.dt;
    let standing = Height { z: ground, climb: 0.0, ground, airborne: false };
    me.set_height(if !height.airborne {
        let falls = ground < height.z - STEP_HEIGHT;
        if falls { Height { z: height.z, airborne: true, ..standing } } else { standing }
    } else if z > ground || climb > 0.0 {
        Height { z: z.max(ground), climb, ground, airborne: true }
    } else {
        let speed = (height.climb.powi(2) + 2.0 * gravity * (height.z - ground)).max(0.0).sqrt();
        let share = ((height.climb + speed) / (gravity * me.dt)).clamp(0.0, 1.0);
        let spot = me.position + me.offset_to(moved.position) * share;
        me.context.raise(EventKind::Land, me.id, spot.with_z(ground));
        standing
    });
    moved
}
