//! Going round those who will not move, always on the same side.

use super::neighbours::{Neighbour, Party};
use super::state::*;
use crate::compile::OrcaParams;
use crate::cpu::motors::chassis::side_of;
use crate::cpu::shared::*;
use glam::Vec2;
use std::f32::consts::PI;

/// Radians a beat by which the agent turns back toward its goal.
pub(super) const TURN_BACK: f32 = 4.0;
/// It passes at this many times the distance at which the two would touch.
const PASSING_DISTANCE: f32 = 1.1;
const MAX_TURN_ROUND: f32 = 1.5 * PI;

/// The angle from the wanted velocity to the first direction that passes them, given the last.
pub(super) fn turn_to_pass(
    me: &Me,
    p: &OrcaParams,
    signal: Signal,
    last: f32,
    seen: &[Neighbour],
    is_in_the_open: bool,
) -> f32 {
    let (own, ahead) = (Party::new(me, Vec2::ZERO, signal, p), unit_2d(signal.claim));
    if own.stance.is_resting() || ahead == Vec2::ZERO {
        return 0.0;
    }
    let in_the_way = || {
        let is_on_goal = |it: &Neighbour| it.offset.distance(own.goal) < it.radii;
        seen.iter().filter(move |it| {
            // A car that has stopped for good can make way, but not by a step to the side.
            let is_parked_car = it.params.turning_radius > 0.0
                && it.party.stance < Travelling
                && is_in_the_open
                && !own.shares_goal(it.party, it.radii);
            (it.is_unyielding(p) || is_parked_car)
                && is_standing(me, it.velocity)
                && !is_on_goal(it)
        })
    };
    if last == 0.0 && in_the_way().next().is_none() {
        return 0.0;
    }
    // It goes to the emptier side, and behind one that wants to cross its way.
    let crowding = in_the_way()
        .filter(|it| it.offset.dot(ahead) > 0.0)
        .map(|it| ahead.perp_dot(it.direction + 2.0 * it.way));
    let side = if last == 0.0 { -side_of(crowding.sum::<f32>() + 1e-3) } else { side_of(last) };
    let mut turn = (last.abs() - TURN_BACK * me.dt / beat(me)).max(0.0);
    for it in in_the_way() {
        let direction = turned_2d(ahead, side * turn);
        let radii = (PASSING_DISTANCE * it.radii).min(0.99 * it.other.distance);
        let is_before_goal = it.room_along(direction, it.radii.min(radii)) < own.distance_left();
        if it.room_along(direction, radii) < NO_PLACE
            && (is_before_goal || turn > 0.0)
            && it.gap < own.distance_left()
        {
            let along = (it.offset.length_squared() - radii * radii).max(0.0).sqrt();
            let tangent = it.direction * along + it.direction.perp() * side * radii;
            let seen_ahead =
                Vec3::new(direction.dot(tangent), side * direction.perp_dot(tangent), 0.0);
            turn += bearing(seen_ahead).max(0.0);
        }
    }
    if turn > 0.0 { side * turn.min(MAX_TURN_ROUND) } else { 0.0 }
}
