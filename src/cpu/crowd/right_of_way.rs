//! The velocity that an agent aims for, given who has the right of way.

use super::meeting::Walker;
use super::neighbours::{Neighbour, Party};
use super::pedestrian::Gait;
use super::{ranks::*, state::*};
use crate::compile::OrcaParams;
use crate::cpu::avoidance::solve::{HalfPlane, HalfPlanes, solve};
use crate::cpu::shared::*;
use glam::Vec2;

/// The turn to the right when others are in the way, as the tangent of half the angle. It is
/// whole once this share of the velocity must change.
const RIGHT_TURN: f32 = 0.2;
const FULL_TURN_SHARE: f32 = 0.125;
/// An agent is hindered below this share of the speed that it wants, or after so many beats
/// without progress.
const HINDERED_SPEED_SHARE: f32 = 0.2;
const HINDERED_BEATS: f32 = 1.02;
/// A pedestrian is used to crowds: it is hindered only by a rival, and after so many beats.
const PEDESTRIAN_HINDERED_BEATS: f32 = 6.02;
/// Beats after which an agent that cannot get back to its place stays where it is.
const GIVING_UP_BEATS: f32 = 3.02;

/// Turned to the right in proportion to the hindrance, so that those who meet agree on a side.
fn bearing_right(wanted: Vec2, hindrance: f32) -> Vec2 {
    let share = hindrance / (FULL_TURN_SHARE * wanted.length()).max(1e-12);
    let turn = RIGHT_TURN * share.min(1.0);
    (wanted * (1.0 - turn * turn) - wanted.perp() * 2.0 * turn) / (1.0 + turn * turn)
}

/// Replaces the wanted velocity in `signal.claim` by the one to aim for, and updates the ranks.
/// Returns whether the agent is pushed, and what a pedestrian adds to its claim to pass others.
pub(super) fn choose_course(
    me: &Me,
    p: &OrcaParams,
    signal: &mut Signal,
    dodge: &mut Dodge,
    seen: &[Neighbour],
    walls: &[HalfPlane],
) -> (bool, Vec2) {
    let (stance, velocity) = (signal.stance, me.velocity.truncate());
    let wanted = turned_2d(limited_2d(signal.claim, p.preferred_speed), dodge.turn);
    let (ahead, speed) = (unit_2d(wanted), wanted.length());
    let (mut swerve, mut wanted) = (Vec2::ZERO, wanted);
    let party = Party::new(me, Vec2::ZERO, *signal, p);
    if p.is_pedestrian() {
        let mut gait = Gait::new(me, p, party, wanted, walls);
        seen.iter().filter(|it| it.is_passer_by(p, party)).for_each(|it| gait.pass(me, p, it));
        (wanted, swerve) = (gait.paced, gait.adjustment());
    }
    let walker =
        Walker { me, p, signal: *signal, party, wanted, ahead, is_in_the_open: walls.is_empty() };
    let own_rank = kept_rank(me, *signal, *dodge);
    let is_contending = own_rank > base_rank(stance);
    let mut traffic = Traffic { own_rank, is_contending, ..Traffic::default() };
    let mut planes = HalfPlanes::new();
    planes.extend(seen.iter().filter_map(|it| walker.meet(it, &mut traffic)));

    let (pusher, is_pushed) = (traffic.pusher, traffic.pusher.rank > 0.0);
    // One that is still in its stride only swerves.
    let is_in_stride = stance >= Travelling
        && !is_contending
        && (pusher.rank < TOP_RANK || !is_standing(me, velocity));
    let gives_way = pusher.is_opposed && !is_in_stride;
    let preferred = match stance {
        _ if gives_way => Vec2::ZERO,
        Idle | Aside | Settled => wanted,
        _ => bearing_right(
            wanted + traffic.behind - ahead * ahead.dot(traffic.behind),
            traffic.hindrance,
        ),
    };
    let is_alone = planes.is_empty() && p.turning_radius == 0.0;
    let swerve = if gives_way || stance.is_resting() { Vec2::ZERO } else { swerve };
    let course = match is_alone {
        true => wanted,
        false => solve(preferred + swerve, me.max_speed, &mut planes, walls) - swerve,
    };

    let (waited, headway) =
        (me.seconds_waiting() / beat(me), course.dot(ahead).max(velocity.dot(ahead)));
    let is_hindered = !seen.is_empty()
        && !stance.is_resting()
        && speed > IDLE_SPEED_SHARE * me.max_speed
        && match p.is_pedestrian() {
            true => traffic.has_rival && waited > PEDESTRIAN_HINDERED_BEATS,
            false => headway < HINDERED_SPEED_SHARE * speed || waited > HINDERED_BEATS,
        };
    let own_rank = next_rank(me, p, stance, dodge, &traffic, is_hindered);
    // Among those who have been at their goals, one that is on its own, or is being pushed off it,
    // lets the other pass.
    let is_home =
        stance == Parked && (party.distance_left() <= me.radius || (is_pushed && !is_contending));
    let own_rank = if is_home && !traffic.has_travellers { base_rank(stance) } else { own_rank };
    let inherits = is_pushed && (gives_way || !pusher.is_opposed);
    let rank = own_rank + impatience(me, *signal);
    signal.rank = if inherits { rank.max(inherited_rank(pusher.rank)) } else { rank };
    signal.own_rank = if stance == Settled { signal.own_rank } else { own_rank };
    signal.claim = course;

    if stance == Idle && is_pushed {
        (signal.stance, dodge.added) = (Aside, Vec2::ZERO);
    } else if stance == Aside && !is_pushed && !traffic.has_travellers && waited > GIVING_UP_BEATS {
        (signal.stance, dodge.added) = (Idle, velocity);
    }
    (is_pushed, swerve)
}
