//! A body that cannot stop, and turns and climbs only so fast.

use super::chassis::{climb_of, climbing_velocity};
use super::drive::{Chassis, Drive};
use super::request::*;
use crate::cpu::shared::*;
use crate::scene::FlyerMotor;

pub(super) fn flyer(me: &Me, p: &FlyerMotor, wish: Steering, turning: bool) -> Drive {
    let request = request_of(me, p.intent_field, wish, turning);
    let least = p.min_speed.unwrap_or(0.5 * me.max_speed).min(me.max_speed);
    let chassis = Chassis {
        min_speed: least,
        max_rotation: p.max_turn.min(me.max_rotation),
        flies: true,
        max_climb: p.max_climb,
        max_bank: p.max_bank,
        ..Chassis::default()
    };
    let speed = me.velocity.length().clamp(least, me.max_speed);

    // The flyer slows for the arc through the place, and flies straight while no turn can reach it.
    let path_radius = 0.8 * radius_through(request.place);
    let cornering_speed =
        (me.max_acceleration * path_radius).sqrt().min(chassis.max_rotation * path_radius);
    let wanted = request.velocity.length().min(cornering_speed).max(least);
    let tightest = (least / chassis.turn_limit(me, least).max(1e-9)).min(1e6);
    let flies_clear =
        is_out_of_reach(request.place, tightest, (0.25 * me.radius).max(0.01 * tightest));
    let rotation = if flies_clear { 0.0 } else { request.rotation_for(request.angle) };

    let thrust =
        ((wanted - speed) / request.response).clamp(-me.max_acceleration, me.max_acceleration);
    let next = ((speed + thrust * me.dt) * (-me.drag * me.dt).exp()).max(least);
    let climb = climb_of(me.velocity);
    let wanted_climb =
        if me.is_moving(request.velocity) { climb_of(request.velocity) } else { 0.0 };
    let shortfall = wanted_climb.clamp(-p.max_climb, p.max_climb) - climb;
    let most = chassis.turn_limit(me, next);
    let pitching = (shortfall / request.response).clamp(-most, most);
    chassis.drive_at(me, climbing_velocity(next, climb + pitching * me.dt), rotation)
}
