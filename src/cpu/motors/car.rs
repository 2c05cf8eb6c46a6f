//! A body with no sideways motion and a least turning radius. `slot` holds how far it has yet to
//! back off from a wall, signed like a speed, and the way to turn meanwhile.

use super::chassis::side_of;
use super::drive::{Chassis, Drive};
use super::request::*;
use crate::cpu::shared::*;
use crate::scene::{CarMode, CarMotor};
use glam::Vec2;
use std::f32::consts::PI;

/// The share of its grip that it plans to use.
const CAUTION: f32 = 0.8;
/// Having backed away from a place inside its turning circle, it leaves this many radii to spare.
const TO_SPARE: f32 = 0.15;

struct Controls {
    /// 1 for forward or -1 for reverse.
    gear: f32,
    rotation: f32,
}

const STRAIGHT_ON: Controls = Controls { gear: 1.0, rotation: 0.0 };

fn by_arcs(p: &CarMotor, asked: &Request, speed: f32, slack: f32) -> Controls {
    let is_behind = asked.angle.abs() > PI - 0.5 * p.rear_arc;
    let (spare, allowed) =
        if speed < 0.0 && !is_behind { (TO_SPARE, 0.0) } else { (0.0, 0.5 * slack) };
    let may_reverse = p.reverse_speed > 0.0;
    if may_reverse && depth_in_circle(asked.place, p.turning_radius * (1.0 + spare)) > allowed {
        // No turn reaches it from here: back away with the nose swinging to it.
        return Controls { gear: -1.0, rotation: side_of(asked.place.y) * NO_PLACE };
    }
    let reach = p.reverse_distance.unwrap_or(5.0 * p.turning_radius);
    let reverses = is_behind && may_reverse;
    let backs_there = reverses && asked.place.length() < reach;
    let angle = asked.angle - if backs_there { side_of(asked.angle) * PI } else { 0.0 };
    Controls { gear: if reverses { -1.0 } else { 1.0 }, rotation: asked.rotation_for(angle) }
}

/// Tries five positions of the wheel in each gear, for a short way. The best leaves the least
/// distance to cover plus arc to turn through.
fn by_actions(me: &Me, p: &CarMotor, asked: &Request, speed: f32) -> Controls {
    let radius = p.turning_radius;
    let gap = (asked.place.length() / radius).min(20.0);
    let goal = heading(asked.angle) * gap;
    let way = (speed.abs() * me.dt / radius).max(0.05).min(0.5 * gap);
    let (mut best, mut least) = (STRAIGHT_ON, f32::MAX);
    for gear in [1.0, -1.0].into_iter().filter(|&gear| gear > 0.0 || p.reverse_speed > 0.0) {
        for lock in [1.0, 0.25, 0.0, -0.25, -1.0] {
            let rest = in_frame(goal - heading(0.5 * lock * way) * gear * way, lock * way);
            let shift = if gear * speed < 0.0 { way } else { 0.0 };
            let cost = rest.length() + bearing(rest).abs() + shift;
            // Of two that are as good but for rounding, the first stands.
            if cost < least - 1e-3 * way {
                least = cost;
                best = Controls { gear, rotation: lock * speed.abs().max(1e-3) / radius };
            }
        }
    }
    Controls { rotation: asked.shared_with_behaviour(best.rotation), ..best }
}

pub(super) fn car(me: &Me, p: &CarMotor, wish: Steering, turning: bool) -> Drive {
    let asked = request_of(me, p.intent_field, wish, turning);
    let chassis = Chassis {
        least_speed: -p.reverse_speed * me.max_speed,
        turning_radius: p.turning_radius,
        memory_field: p.memory_field,
        most_rotation: me.max_rotation,
        ..Chassis::default()
    };
    let speed = me.velocity.dot(heading(me.orientation));
    let slack = (0.5 * me.radius).max(0.02 * p.turning_radius);
    if asked.place.length() < slack {
        // As good as there. Shunting would gain next to nothing.
        return chassis.paced(me, &asked, Vec2::X * asked.velocity.x, 0.0);
    }

    let backing = me.recall(p.memory_field);
    let Controls { gear, rotation } = if backing.x != 0.0 && p.reverse_speed > 0.0 {
        let gear = side_of(backing.x);
        me.remember(
            p.memory_field,
            backing.with_x(gear * (backing.x.abs() - speed.abs() * me.dt).max(0.0)),
        );
        let side = if asked.angle.abs() > 0.5 { side_of(asked.angle) } else { backing.y };
        Controls { gear, rotation: side * NO_PLACE }
    } else if p.reverse_speed == 0.0 && is_out_of_reach(asked.place, p.turning_radius, 0.5 * slack)
    {
        STRAIGHT_ON
    } else if p.mode == CarMode::Actions {
        by_actions(me, p, &asked, speed)
    } else {
        by_arcs(p, &asked, speed, slack)
    };

    // Outside the front arc it slows for its tightest turn; inside, for the arc through the place.
    let off_course = if gear > 0.0 { asked.angle.abs() } else { PI - asked.angle.abs() };
    let is_ahead = off_course <= 0.5 * p.front_arc;
    let bend = if is_ahead { CAUTION * radius_through(asked.place) } else { 0.0 };
    let bend = bend.max(p.turning_radius);
    let cornering = (me.max_acceleration * bend).sqrt().min(me.max_rotation * bend);
    let wanted = gear * asked.velocity.truncate().length().min(cornering);
    chassis.paced(me, &asked, Vec2::X * wanted, rotation)
}
