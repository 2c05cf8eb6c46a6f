//! A walker: steps any way to what is near, and faces what is far before walking to it.

use super::drive::{Chassis, Drive};
use super::request::request_of;
use crate::cpu::shared::*;
use crate::scene::HumanMotor;
use glam::Vec2;

/// Below this share of its greatest speed it stands,
const STANDING: f32 = 0.05;
/// and sets off only within this angle of its way.
const SETTING_OFF: f32 = 0.15;

pub(super) fn human(me: &Me, p: &HumanMotor, wish: Steering, turning: bool) -> Drive {
    let asked = request_of(me, p.intent_field, wish, turning);
    let (level, stepping) = (asked.velocity.with_z(0.0), p.step_speed * me.max_speed);
    let chassis = Chassis {
        least_speed: -stepping,
        side_speed: stepping,
        most_rotation: me.max_rotation,
        ..Chassis::default()
    };
    let pace = me.velocity.length() / me.max_speed.max(1e-9);
    if asked.place.length() < p.near && pace < p.step_speed + STANDING {
        return chassis.paced(me, &asked, limited(level, stepping).truncate(), asked.rotation);
    }
    let half_arc = match pace < STANDING {
        true => SETTING_OFF.min(0.25 * p.arc),
        false => 0.5 * p.arc * (1.0 - 0.5 * pace),
    };
    let speed = if asked.angle.abs() <= half_arc { level.length() } else { 0.0 };
    chassis.paced(me, &asked, Vec2::X * speed, asked.rotation_for(asked.angle))
}
