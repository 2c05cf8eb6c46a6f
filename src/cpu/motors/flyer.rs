//! A body that cannot stop, and turns and climbs only so fast.

use super::chassis::{climb_of, climbing};
use super::drive::{Chassis, Drive};
use super::request::*;
use crate::cpu::shared::*;
use crate::scene::FlyerMotor;

pub(super) fn flyer(me: &Me, p: &FlyerMotor, wish: Steering, turning: bool) -> Drive {
    let asked = request_of(me, p.intent_field, wish, turning);
    let least = p.min_speed.unwrap_or(0.5 * me.max_speed).min(me.max_speed);
    let chassis = Chassis {
        least_speed: least,
        most_rotation: p.max_turn.min(me.max_rotation),
        flies: true,
        most_climb: p.max_climb,
        most_bank: p.max_bank,
        ..Chassis::default()
    };
    let speed = me.velocity.length().clamp(least, me.max_speed);

    // It slows for the arc through the place, and flies clear of one that no turn can reach.
    let bend = 0.8 * radius_through(asked.place);
    let cornering = (me.max_acceleration * bend).sqrt().min(chassis.most_rotation * bend);
    let wanted = asked.velocity.length().min(cornering).max(least);
    let tightest = (least / chassis.turn_limit(me, least).max(1e-9)).min(1e6);
    let flies_clear =
        is_out_of_reach(asked.place, tightest, (0.25 * me.radius).max(0.01 * tightest));
    let rotation = if flies_clear { 0.0 } else { asked.rotation_for(asked.angle) };

    let thrust =
        ((wanted - speed) / asked.response).clamp(-me.max_acceleration, me.max_acceleration);
    let next = ((speed + thrust * me.dt) * (-me.drag * me.dt).exp()).max(least);
    let climb = climb_of(me.velocity);
    let wanted_climb = if me.is_moving(asked.velocity) { climb_of(asked.velocity) } else { 0.0 };
    let lacking = wanted_climb.clamp(-p.max_climb, p.max_climb) - climb;
    let most = chassis.turn_limit(me, next);
    let pitching = (lacking / asked.response).clamp(-most, most);
    chassis.driven(me, climbing(next, climb + pitching * me.dt), rotation)
}
