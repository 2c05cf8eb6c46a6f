//! A walker: steps any way to what is near, and faces what is far before walking to it.

use super::drive::{Chassis, Drive};
use super::request::request_of;
use crate::cpu::shared::*;
use crate::scene::HumanMotor;
use glam::Vec2;

/// Below this share of its greatest speed, the walker is standing.
const STANDING_SPEED_SHARE: f32 = 0.05;
/// A standing walker starts to walk only when it faces within this angle of its course.
const START_WALKING_ANGLE: f32 = 0.15;

pub(super) fn human(me: &Me, p: &HumanMotor, wish: Steering, turning: bool) -> Drive {
    let request = request_of(me, p.intent_field, wish, turning);
    let (level, step_speed) = (request.velocity.with_z(0.0), p.step_speed * me.max_speed);
    let chassis = Chassis {
        min_speed: -step_speed,
        side_speed: step_speed,
        max_rotation: me.max_rotation,
        ..Chassis::default()
    };
    let speed_share = me.velocity.length() / me.max_speed.max(1e-9);
    if request.place.length() < p.near && speed_share < p.step_speed + STANDING_SPEED_SHARE {
        return chassis.drive_toward(
            me,
            &request,
            limited(level, step_speed).truncate(),
            request.rotation,
        );
    }
    let half_arc = match speed_share < STANDING_SPEED_SHARE {
        true => START_WALKING_ANGLE.min(0.25 * p.arc),
        false => 0.5 * p.arc * (1.0 - 0.5 * speed_share),
    };
    let speed = if request.angle.abs() <= half_arc { level.length() } else { 0.0 };
    chassis.drive_toward(me, &request, Vec2::X * speed, request.rotation_for(request.angle))
}
