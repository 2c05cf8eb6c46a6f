//! Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body
//! collision avoidance".

use super::solve::{HalfPlane, solve};
use super::walls::add_wall_planes;
use crate::compile::OrcaParams;
use crate::cpu::shared::*;
use crate::random::{random_bits, scramble, stream, unit_interval};
use glam::Vec2;

/// Steps for which an agent keeps the random strength of its turn.
const BIAS_HOLD_STEPS: u32 = 32;
/// Hindrance is this gain times the needed change of velocity over the preferred speed, up to 1.
const HINDRANCE_GAIN: f32 = 8.0;
/// The usual turn when hindered, as the tangent of half the angle.
const BASE_TURN: f32 = 0.18;
/// The most turn that is added at a standstill. A closed ring of agents opens only if one backs
/// out.
const STANDSTILL_TURN: f32 = 1.0;
/// Below this share of the preferred speed, a standstill begins.
const STANDSTILL_SPEED_SHARE: f32 = 0.1;

/// This agent's share of the velocity change that avoids the other agent.
fn responsibility(p: &OrcaParams, other: &OrcaParams) -> f32 {
    match p.yielding + other.yielding {
        _ if !other.avoids() => 1.0,
        0.0 => 0.5,
        total_yielding => p.yielding / total_yielding,
    }
}

/// A point unique to the id. Coincident agents separate as if each stood at its own such point.
fn tie_break_point(id: u32) -> Vec2 {
    let bits = scramble(id);
    Vec2::new((bits & 0xffff) as f32, (bits >> 16) as f32)
}

/// The outward normal of the velocity obstacle where it is nearest to the relative velocity, and
/// how deep inside the obstacle that velocity is. The obstacle is a cone round the offset, cut off
/// by a disc.
fn cone_exit(me: &Me, other: &Other, radii: f32, horizon: f32) -> (Vec2, f32) {
    let (offset, relative) = (other.offset.truncate(), (me.velocity - other.velocity).truncate());
    let tangent_squared = offset.length_squared() - radii * radii;
    let touching = tangent_squared <= TINY;
    // Bodies that overlap must part within the step.
    let inverse_time = if touching { me.dt } else { horizon }.recip();
    let from_disc = relative - offset * inverse_time;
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
        tie_break_point(me.id) - tie_break_point(other.id)
    }
    .normalize();
    // Both sides of the cone touch the disc, so one formula serves all three parts.
    (normal, radii * inverse_time - from_disc.dot(normal))
}

fn agent_plane(me: &Me, p: &OrcaParams, other: &Other) -> Option<HalfPlane> {
    let radii = me.radius + me.radius_of(other);
    let worst_overlap = me.counted.borrow().worst_overlap.max(radii - other.distance);
    me.counted.borrow_mut().worst_overlap = worst_overlap;
    let share = responsibility(p, &OrcaParams::of(me.plan.groups[other.group as usize].avoidance));
    let (normal, depth) = cone_exit(me, other, radii, p.time_horizon);
    (share > 0.0).then(|| HalfPlane {
        normal,
        min_projection: normal.dot(me.velocity.truncate()) + share * depth,
    })
}

/// The preferred velocity, turned to the right in proportion to how much other agents hinder it.
fn biased_velocity(me: &Me, p: &OrcaParams, preferred: Vec2, agents: &[HalfPlane]) -> Vec2 {
    let worst = agents.iter().map(|plane| plane.violation(preferred)).fold(0.0, f32::max);
    let speed = preferred.length().max(1e-12);
    let hindrance = (HINDRANCE_GAIN * worst / speed).min(1.0);
    let standstill = (1.0 - me.velocity.length() / (STANDSTILL_SPEED_SHARE * speed)).max(0.0);
    let strength = unit_interval(random_bits(
        me.plan.seed,
        me.id,
        me.step / BIAS_HOLD_STEPS,
        stream::TURN_BIAS,
    ));
    let turn = p.bias
        * hindrance
        * (BASE_TURN * (0.5 + strength) + STANDSTILL_TURN * standstill * strength * strength);
    (preferred * (1.0 - turn * turn) - preferred.perp() * 2.0 * turn) / (1.0 + turn * turn)
}

/// The safe velocity that is nearest to the one that the motor would take.
pub(super) fn orca(me: &Me, p: &OrcaParams, velocity: Vec3) -> Vec3 {
    let (mut agents, mut walls) = (Vec::with_capacity(me.neighbours.nearest.len()), Vec::new());
    agents.extend(me.neighbours.nearest.iter().filter_map(|other| agent_plane(me, p, other)));
    add_wall_planes(me, p.obstacle_time_horizon, &mut walls);
    let preferred =
        biased_velocity(me, p, limited(velocity, p.preferred_speed).truncate(), &agents);
    solve(preferred, me.max_speed, &mut agents, &walls).extend(0.0)
}
