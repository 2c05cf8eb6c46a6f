//! A body with no sideways motion and a least turning radius. The memory field's x is the distance
//! still to back off from a wall, signed like a speed, and its y is the side to turn to meanwhile.

use super::chassis::side_of;
use super::drive::{Chassis, Drive};
use super::request::*;
use crate::cpu::shared::*;
use crate::scene::{CarMode, CarMotor};
use glam::Vec2;
use std::f32::consts::PI;

/// The car picks its speed for this share of the radius of the arc ahead, to keep grip in reserve.
const CORNERING_RADIUS_SHARE: f32 = 0.8;
/// The car backs away from a place inside its turning circle until the place is this many turning
/// radii outside.
const REVERSE_MARGIN: f32 = 0.15;

struct Controls {
    /// 1 for forward or -1 for reverse.
    gear: f32,
    rotation: f32,
}

const STRAIGHT_ON: Controls = Controls { gear: 1.0, rotation: 0.0 };

fn by_arcs(p: &CarMotor, request: &Request, speed: f32, slack: f32) -> Controls {
    let is_behind = request.angle.abs() > PI - 0.5 * p.rear_arc;
    let (margin, allowed) =
        if speed < 0.0 && !is_behind { (REVERSE_MARGIN, 0.0) } else { (0.0, 0.5 * slack) };
    let may_reverse = p.reverse_speed > 0.0;
    if may_reverse && depth_in_circle(request.place, p.turning_radius * (1.0 + margin)) > allowed {
        // The place is inside the turning circle: reverse, with the nose swinging toward the place.
        return Controls { gear: -1.0, rotation: side_of(request.place.y) * NO_PLACE };
    }
    let reach = p.reverse_distance.unwrap_or(5.0 * p.turning_radius);
    let reverses = is_behind && may_reverse;
    let backs_there = reverses && request.place.length() < reach;
    let angle = request.angle - if backs_there { side_of(request.angle) * PI } else { 0.0 };
    Controls { gear: if reverses { -1.0 } else { 1.0 }, rotation: request.rotation_for(angle) }
}

/// Tries five positions of the wheel in each gear, over a short arc. The best leaves the least
/// distance to cover plus arc to turn through.
fn by_actions(me: &Me, p: &CarMotor, request: &Request, speed: f32) -> Controls {
    let radius = p.turning_radius;
    let gap = (request.place.length() / radius).min(20.0);
    let goal = heading(request.angle) * gap;
    let arc_length = (speed.abs() * me.dt / radius).max(0.05).min(0.5 * gap);
    let (mut best, mut least) = (STRAIGHT_ON, f32::MAX);
    for gear in [1.0, -1.0].into_iter().filter(|&gear| gear > 0.0 || p.reverse_speed > 0.0) {
        for curvature in [1.0, 0.25, 0.0, -0.25, -1.0] {
            let remaining = in_frame(
                goal - heading(0.5 * curvature * arc_length) * gear * arc_length,
                curvature * arc_length,
            );
            let shift = if gear * speed < 0.0 { arc_length } else { 0.0 };
            let cost = remaining.length() + bearing(remaining).abs() + shift;
            // Where two costs differ only by rounding, the first action wins.
            if cost < least - 1e-3 * arc_length {
                least = cost;
                best = Controls { gear, rotation: curvature * speed.abs().max(1e-3) / radius };
            }
        }
    }
    Controls { rotation: request.shared_with_behaviour(best.rotation), ..best }
}

pub(super) fn car(me: &Me, p: &CarMotor, wish: Steering, turning: bool) -> Drive {
    let request = request_of(me, p.intent_field, wish, turning);
    let chassis = Chassis {
        min_speed: -p.reverse_speed * me.max_speed,
        turning_radius: p.turning_radius,
        memory_field: p.memory_field,
        max_rotation: me.max_rotation,
        ..Chassis::default()
    };
    let speed = me.velocity.dot(heading(me.orientation));
    let slack = (0.5 * me.radius).max(0.02 * p.turning_radius);
    if request.place.length() < slack {
        // The place is so near that manoeuvring would gain next to nothing.
        return chassis.drive_toward(me, &request, Vec2::X * request.velocity.x, 0.0);
    }

    let backing = me.recall(p.memory_field);
    let Controls { gear, rotation } = if backing.x != 0.0 && p.reverse_speed > 0.0 {
        let gear = side_of(backing.x);
        me.remember(
            p.memory_field,
            backing.with_x(gear * (backing.x.abs() - speed.abs() * me.dt).max(0.0)),
        );
        let side = if request.angle.abs() > 0.5 { side_of(request.angle) } else { backing.y };
        Controls { gear, rotation: side * NO_PLACE }
    } else if p.reverse_speed == 0.0
        && is_out_of_reach(request.place, p.turning_radius, 0.5 * slack)
    {
        STRAIGHT_ON
    } else if p.mode == CarMode::Actions {
        by_actions(me, p, &request, speed)
    } else {
        by_arcs(p, &request, speed, slack)
    };

    // With the course outside the front arc, the car slows for its tightest turn. Otherwise it
    // slows for the arc through the place.
    let off_course = if gear > 0.0 { request.angle.abs() } else { PI - request.angle.abs() };
    let is_ahead = off_course <= 0.5 * p.front_arc;
    let path_radius =
        if is_ahead { CORNERING_RADIUS_SHARE * radius_through(request.place) } else { 0.0 };
    let path_radius = path_radius.max(p.turning_radius);
    let cornering_speed =
        (me.max_acceleration * path_radius).sqrt().min(me.max_rotation * path_radius);
    let wanted = gear * request.velocity.truncate().length().min(cornering_speed);
    chassis.drive_toward(me, &request, Vec2::X * wanted, rotation)
}
