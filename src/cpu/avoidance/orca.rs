//! Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body
//! collision avoidance".

use super::solve::{HalfPlane, solve};
use super::walls::face_walls;
use crate::compile::OrcaParams;
use crate::cpu::shared::*;
use crate::random::{random_bits, scramble, stream, unit_interval};
use glam::Vec2;

/// Steps for which an agent keeps the random strength of its turn.
const MOOD_STEPS: u32 = 32;
/// An agent is fully hindered once it must change its velocity by its speed over this.
const WARINESS: f32 = 8.0;
/// The usual turn when hindered, as the tangent of half the angle.
const SIDESTEP: f32 = 0.18;
/// The most that is added at a standstill. A closed ring opens only if someone backs out of it.
const RETREAT: f32 = 1.0;
/// Below this share of the preferred speed, a standstill begins.
const CRAWL: f32 = 0.1;

/// My part of the change that avoids the other.
fn share_of(p: &OrcaParams, other: &OrcaParams) -> f32 {
    match p.yielding + other.yielding {
        _ if !other.avoids() => 1.0,
        0.0 => 0.5,
        both => p.yielding / both,
    }
}

/// Agents on one spot part as if each stood at this point, which is its alone.
fn stand_in(id: u32) -> Vec2 {
    let bits = scramble(id);
    Vec2::new((bits & 0xffff) as f32, (bits >> 16) as f32)
}

/// The outward normal of the velocity obstacle where it is nearest to the relative velocity, and
/// how deep inside that is. The obstacle is a cone round the offset, cut off by a disc.
fn way_out_of_cone(me: &Me, other: &Other, radii: f32, horizon: f32) -> (Vec2, f32) {
    let (offset, relative) = (other.offset.truncate(), (me.velocity - other.velocity).truncate());
    let tangent_squared = offset.length_squared() - radii * radii;
    let touching = tangent_squared <= TINY;
    // Bodies that overlap must part within the step.
    let haste = if touching { me.dt } else { horizon }.recip();
    let from_disc = relative - offset * haste;
    let ahead = from_disc.dot(offset);
    let by_disc = ahead < 0.0 && ahead * ahead > radii * radii * from_disc.length_squared();
    let outward = if touching || by_disc {
        from_disc
    } else {
        let side = if offset.perp_dot(relative) > 0.0 { 1.0 } else { -1.0 };
        offset.perp() * side * tangent_squared.sqrt() - offset * radii
    };
    let normal = if outward.length_squared() > TINY {
        outward
    } else {
        stand_in(me.id) - stand_in(other.id)
    }
    .normalize();
    // Both sides of the cone touch the disc, so one formula serves all three parts.
    (normal, radii * haste - from_disc.dot(normal))
}

fn agent_plane(me: &Me, p: &OrcaParams, other: &Other) -> Option<HalfPlane> {
    let radii = me.radius + me.radius_of(other);
    me.context.count_overlap(radii - other.distance);
    let share = share_of(p, &OrcaParams::of(me.plan.groups[other.group as usize].avoidance));
    let (normal, depth) = way_out_of_cone(me, other, radii, p.time_horizon);
    (share > 0.0)
        .then(|| HalfPlane { normal, least: normal.dot(me.velocity.truncate()) + share * depth })
}

/// The preferred velocity, turned to the right by as much as other agents are in its way.
fn biased(me: &Me, p: &OrcaParams, preferred: Vec2, agents: &[HalfPlane]) -> Vec2 {
    let worst = agents.iter().map(|plane| plane.violation(preferred)).fold(0.0, f32::max);
    let speed = preferred.length().max(1e-12);
    let hindrance = (WARINESS * worst / speed).min(1.0);
    let standstill = (1.0 - me.velocity.length() / (CRAWL * speed)).max(0.0);
    let mood = unit_interval(random_bits(me.plan.seed, me.id, me.step / MOOD_STEPS, stream::MOOD));
    let turn = p.bias * hindrance * (SIDESTEP * (0.5 + mood) + RETREAT * standstill * mood * mood);
    (preferred * (1.0 - turn * turn) - preferred.perp() * 2.0 * turn) / (1.0 + turn * turn)
}

/// The safe velocity that is nearest to the one that the motor would take.
pub(super) fn orca(me: &Me, p: &OrcaParams, velocity: Vec3) -> Vec3 {
    let (mut agents, mut walls) = (Vec::with_capacity(me.neighbours.nearest.len()), Vec::new());
    agents.extend(me.neighbours.nearest.iter().filter_map(|other| agent_plane(me, p, other)));
    face_walls(me, p.obstacle_time_horizon, &mut walls);
    let preferred = biased(me, p, limited(velocity, p.preferred_speed).truncate(), &agents);
    solve(preferred, me.max_speed, &mut agents, &walls).extend(0.0)
}
