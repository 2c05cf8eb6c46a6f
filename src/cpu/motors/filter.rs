//! A body that drops the parts of a request that it cannot do.

use super::drive::{Chassis, Drive};
use super::request::request_of;
use crate::cpu::shared::*;
use crate::scene::FilterMotor;

pub(super) fn filter(me: &Me, p: &FilterMotor, wish: Steering, turning: bool) -> Drive {
    let request = request_of(me, p.intent_field, wish, turning);
    let chassis = Chassis {
        min_speed: -p.backward * me.max_speed,
        side_speed: p.sideways * me.max_speed,
        max_rotation: me.max_rotation,
        ..Chassis::default()
    };
    // A body that can move sideways need not face its way.
    let is_free = turning && p.sideways > 0.0;
    let rotation = if is_free { request.rotation } else { request.rotation_for(request.angle) };
    chassis.drive_toward(me, &request, request.velocity.truncate(), rotation)
}
