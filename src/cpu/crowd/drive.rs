//! One agent's way through the crowd, from its wish to its motor's output.

use super::contact::{add_contact_planes, sliding, speed_without_sliding};
use super::neighbours::{NearBodies, Neighbour, gather};
use super::{cars, gathering, going_round, right_of_way, settling, state::*};
use crate::compile::OrcaParams;
use crate::cpu::avoidance::solve::{HalfPlane, HalfPlanes};
use crate::cpu::avoidance::{orca::count_overlap, walls::add_wall_planes};
use crate::cpu::motors::{chassis::apply_avoidance, drive::Drive, motor};
use crate::cpu::shared::*;
use crate::scene::binding::MemoryField;
use glam::Vec2;

/// The place that steering aims for is kept if the cosine between it and the course is above this.
const KEEPS_PLACE: f32 = 0.95;
/// Otherwise a walker aims for where the course leads in this many seconds.
const STEP_SECONDS: f32 = 0.5;
/// A pedestrian whose course is above this share of its speed walks on, and aims for no place.
const WALKING_SPEED_SHARE: f32 = 0.5;
/// Seconds in which an agent that is jostled at full speed turns most of the way to a new facing.
const FACING_SECONDS: f32 = 0.15;

/// Also returns what to add to the velocity to get the facing, for a body that faces along it.
pub(in crate::cpu) fn crowd_drive(me: &Me, p: &OrcaParams, wish: Steering) -> (Drive, Vec3) {
    let mut all = NearBodies::new();
    let mut unhidden = NearBodies::new();
    let mut walls = HalfPlanes::new();
    gather(me, &mut all);
    add_wall_planes(me, p, &mut walls);
    let mut seen = &all[..];
    if all.iter().any(|it| it.is_hidden) {
        unhidden.extend(all.iter().filter(|it| !it.is_hidden).copied());
        seen = &unhidden;
    }
    let (mut signal, mut dodge) = (Signal::recall(me), Dodge::recall(me));
    let steered = signal.claim;
    settling::update_settling(me, p, &mut signal, seen);
    gathering::update_report(me, p, &mut signal, seen, walls.is_empty());
    dodge.turn = going_round::turn_to_pass(me, p, signal, dodge.turn, seen, walls.is_empty());
    let (wanted, round) = (signal.claim, turned_2d(signal.claim, dodge.turn));
    let (is_pushed, swerve) =
        right_of_way::choose_course(me, p, &mut signal, &mut dodge, seen, &walls);
    if p.turning_radius > 0.0 {
        signal.claim = cars::drivable(me, p, round, signal.claim, is_pushed);
    }

    let course = limited_2d(signal.claim + swerve, me.max_speed.max(signal.claim.length()));
    let is_undisturbed = !me.is_moving((course - steered).extend(0.0))
        && dodge.added == Vec2::ZERO
        && !matches!(signal.stance, Aside | Settled | WalkingOn);
    let linear = if is_undisturbed { wish.linear } else { wish_for(me, p, course) };
    let first = motor(me, Steering { linear, ..wish }, me.turning.get());
    let mut drive = kept_apart(me, p, &mut signal, first, [&all, seen], &walls);
    let is_undisturbed = is_undisturbed && !me.is_moving(drive.velocity - first.velocity);

    let has_inertia = !me.kinematic && (first.chassis.is_none() || signal.stance.is_resting());
    if signal.stance != Aside {
        // What the velocity would have been with nobody about.
        let own = me.velocity - dodge.added.extend(0.0) + me.within_limits(wish).linear * me.dt;
        let own = limited(own * (-me.drag * me.dt).exp(), me.max_speed);
        // The last of a dodge is dropped at once, but a motor that is bound has to brake it away.
        let (added, is_free) = (drive.velocity - own, first.chassis.is_none());
        let is_left = if is_free { me.is_moving(added) } else { !is_zero(added) };
        let is_dodging = has_inertia && !is_undisturbed && is_left;
        if has_inertia && is_free && !is_dodging && dodge.added != Vec2::ZERO {
            drive.velocity = own;
        }
        dodge.added = if is_dodging { added.truncate() } else { Vec2::ZERO };
    }
    signal.remember(me);
    dodge.remember(me);
    let steadying = me.forward * me.max_speed * FACING_SECONDS / me.dt + 0.5 * wanted.extend(0.0);
    (drive, if is_undisturbed { Vec3::ZERO } else { steadying })
}

/// The wish that leads to `course`. A motor that is bound to its facing is told of it as well.
fn wish_for(me: &Me, p: &OrcaParams, course: Vec2) -> Vec3 {
    if me.kinematic {
        return course.extend(0.0);
    }
    let change = course.extend(0.0) - me.velocity;
    let response = me.response_time(DEFAULT_RESPONSE_TIME);
    if p.intent_field != OrcaParams::NO_FIELD {
        let field = MemoryField(p.intent_field);
        let place = match me.recall(field).truncate().truncate() {
            place if place.x < NO_PLACE && unit_2d(place).dot(unit_2d(course)) > KEEPS_PLACE => {
                place
            }
            _ if p.turning_radius > 0.0 || p.cannot_yield != 0 => Vec2::X * NO_PLACE,
            _ if p.is_pedestrian() && course.length() > WALKING_SPEED_SHARE * me.max_speed => {
                Vec2::X * NO_PLACE
            }
            _ => course * STEP_SECONDS,
        };
        let seconds = (change.length() / me.max_acceleration.max(1e-9)).max(response);
        me.remember(field, Vec4::from((place, seconds, response)));
    }
    limited(change / response, me.max_acceleration)
}

/// The motor's output, cut down to what contact with `all` allows. A car also brakes for `seen`.
fn kept_apart(
    me: &Me,
    p: &OrcaParams,
    signal: &mut Signal,
    first: Drive,
    [all, seen]: [&[Neighbour]; 2],
    walls: &[HalfPlane],
) -> Drive {
    all.iter().for_each(|it| count_overlap(me, -it.gap));
    let mut contacts = HalfPlanes::new();
    add_contact_planes(me, p, signal.stance, all, &mut contacts);
    let safe = match p.turning_radius > 0.0 {
        true => first.velocity,
        false => sliding(me, p, first.velocity.truncate(), &mut contacts, walls).extend(0.0),
    };
    let drive = apply_avoidance(me, first, safe);
    let Some(chassis) = drive.chassis.filter(|chassis| !chassis.flies) else { return drive };
    let velocity = drive.velocity.truncate();
    let mut most = speed_without_sliding(me, p, unit_2d(velocity), &contacts);
    if p.turning_radius > 0.0 {
        most = cars::braked_speed(me, p, signal, velocity, most, seen);
    }
    let share = most / velocity.length().max(1e-12);
    if share < 0.9999 { chassis.slowed(me, drive, share) } else { drive }
}
