//! What a car does in a crowd, since it cannot step aside. It manoeuvres as it does at a wall,
//! through its motor's memory field, whose z is here the seconds for which a body has stopped it.

use super::{neighbours::Neighbour, state::*};
use crate::compile::OrcaParams;
use crate::cpu::motors::chassis::side_of;
use crate::cpu::shared::*;
use crate::scene::binding::MemoryField;
use glam::Vec2;

/// The tangent of the most that a car swerves from its way. For the rest it brakes.
const MAX_SWERVE: f32 = 0.5;
/// The share of its acceleration that it plans to brake with.
const BRAKING_SHARE: f32 = 0.8;
/// It stops this far from a body, in sums of their radii.
const STOPPING_GAP: f32 = 0.2;
/// Below this share of its greatest speed it has stopped.
const STOPPED_SPEED_SHARE: f32 = 0.02;
/// Seconds for which it waits before it tries the other gear; longer if it has the way.
const SECONDS_BLOCKED: f32 = 1.02;
const SECONDS_BLOCKED_WITH_THE_WAY: f32 = 3.02;
/// How far it manoeuvres, in turning radii, and at what share of its greatest speed.
const MANOEUVRE_RADII: f32 = 0.35;
const MANOEUVRE_SPEED_SHARE: f32 = 0.3;
/// It makes way by backing, unless the cosine between its course and its facing is above this.
const CLEARLY_FORWARD: f32 = 0.3;

fn has_stopped(me: &Me, speed: f32) -> bool {
    speed < STOPPED_SPEED_SHARE * me.max_speed
}

/// The part of a `course` that the car can drive.
pub(super) fn drivable(
    me: &Me,
    p: &OrcaParams,
    wanted: Vec2,
    course: Vec2,
    is_pushed: bool,
) -> Vec2 {
    let (field, facing) = (MemoryField(p.manoeuvre_field), me.forward.truncate());
    let (ahead, mut manoeuvre) = (unit_2d(wanted), me.recall(field));
    let along = course.dot(ahead);
    let must_make_way = is_pushed && along <= 0.0 && !has_stopped(me, 0.6 * course.length());
    if must_make_way && manoeuvre.x == 0.0 && has_stopped(me, me.velocity.length()) {
        let gear = side_of(unit_2d(course).dot(facing) - CLEARLY_FORWARD);
        let side = side_of(facing.perp_dot(course) + 1e-4 * course.length()) * gear;
        manoeuvre = Vec4::new(gear * MANOEUVRE_RADII * p.turning_radius, side, 0.0, 0.0);
        me.remember(field, manoeuvre);
    }
    if manoeuvre.x != 0.0 {
        let way = if must_make_way || ahead == Vec2::ZERO { facing } else { ahead };
        return way * MANOEUVRE_SPEED_SHARE * me.max_speed;
    }
    let most = MAX_SWERVE * along.max(0.0);
    let swerve = ahead.perp() * ahead.perp_dot(course).clamp(-most, most);
    if must_make_way { course } else { ahead * along.max(0.0) + swerve }
}

/// The greatest speed along a unit `direction` from which the car can stop short of the neighbour.
fn stopping_speed(me: &Me, direction: Vec2, it: &Neighbour) -> f32 {
    let (braking, away) = (BRAKING_SHARE * me.max_acceleration, it.velocity.dot(direction));
    let room = (it.room_along(direction, it.radii) - STOPPING_GAP * it.radii).max(0.0);
    // One that comes toward the car needs half of the room.
    let room = if away < 0.0 && !is_standing(me, it.velocity) { 0.5 * room } else { room };
    let (lag, away) = (braking * me.dt, away.max(0.0));
    (lag * lag + 2.0 * braking * room + away * away).sqrt() - lag
}

/// The speed that the car may have if it tries `velocity` and contact allows `most`. After a while
/// at a standstill it tries the other gear.
pub(super) fn braked_speed(
    me: &Me,
    p: &OrcaParams,
    signal: &mut Signal,
    velocity: Vec2,
    most: f32,
    seen: &[Neighbour],
) -> f32 {
    let (field, facing) = (MemoryField(p.manoeuvre_field), me.forward.truncate());
    let (direction, gear) = (unit_2d(velocity), side_of(velocity.dot(facing)));
    let (mut stoppable, mut blocker) = (me.max_speed, None);
    for it in seen {
        let speed = stopping_speed(me, direction, it);
        if speed < stoppable {
            (stoppable, blocker) = (speed, Some(it));
        }
    }
    let (speed, mut manoeuvre) = (me.velocity.length(), me.recall(field));
    let is_blocked = has_stopped(me, speed)
        && has_stopped(me, stoppable.min(most))
        && me.is_moving(velocity.extend(0.0));
    manoeuvre.z = if is_blocked { manoeuvre.z + me.dt } else { 0.0 };
    let has_the_way =
        blocker.is_some_and(|it| it.signal.rank < signal.rank && !it.is_unyielding(p));
    let is_worth_waiting = blocker
        .is_some_and(|it| it.signal.stance == Settled || !has_stopped(me, it.velocity.length()));
    if manoeuvre.x != 0.0 && manoeuvre.z > SECONDS_BLOCKED {
        manoeuvre = Vec4::ZERO;
    } else if !is_worth_waiting
        && manoeuvre.z > if has_the_way { SECONDS_BLOCKED_WITH_THE_WAY } else { SECONDS_BLOCKED }
    {
        let side = blocker.map_or(1.0, |it| -side_of(facing.perp_dot(it.direction) + 1e-4) * gear);
        manoeuvre = Vec4::new(-gear * MANOEUVRE_RADII * p.turning_radius, side, 0.0, 0.0);
    }
    me.remember(field, manoeuvre);
    // A slow car claims where its wheels lead, whichever way it would like to go.
    if (is_standing(me, me.velocity.truncate()) || gear < 0.0) && me.is_moving(velocity.extend(0.0))
    {
        signal.claim = facing * gear * signal.claim.length();
    }
    most.min(stoppable.max(speed - me.max_acceleration * me.dt))
}
