//! Keeps bodies apart. The two of a pair divide the gap between them, and neither moves further
//! than its share in a step.

use super::{neighbours::Neighbour, state::Stance};
use crate::compile::OrcaParams;
use crate::cpu::avoidance::solve::{HalfPlane, HalfPlanes, nearest_allowed, solve};
use crate::cpu::shared::*;
use crate::scene::Integrator;
use glam::Vec2;

/// Seconds in which a gap may close, or an overlap must.
const CONTACT_SECONDS: f32 = 0.15;
/// An overlap of less than this share of the two radii is left alone, so that a heap can rest.
const RESTING_OVERLAP: f32 = 1e-3;
/// Each is given its share of the gap as if it closed faster by this many radii a second.
const LEAST_CLOSING: f32 = 0.1;
/// The share of its speed that an agent keeps however many others it cannot consider.
const LEAST_SPEED_SHARE: f32 = 0.15;
/// The share of its speed at which a body that cannot slide may still graze another.
const GRAZING_SPEED_SHARE: f32 = 0.002;

/// How far into each other two pedestrians may go. Those who rest or have arrived stand clear.
fn squeeze(p: &OrcaParams, stance: Stance, it: &Neighbour) -> f32 {
    let both_walk = stance >= Stance::Travelling && it.signal.stance >= Stance::Travelling;
    if both_walk { p.squeeze.min(it.params.squeeze) * it.radii } else { 0.0 }
}

pub(super) fn add_contact_planes(
    me: &Me,
    p: &OrcaParams,
    stance: Stance,
    all: &[Neighbour],
    planes: &mut HalfPlanes,
) {
    let left_out_gap = left_out_gap(me, p);
    planes.extend(all.iter().map(|it| contact_plane(me, p, stance, it, left_out_gap)));
}

#[inline]
fn contact_plane(
    me: &Me,
    p: &OrcaParams,
    stance: Stance,
    it: &Neighbour,
    left_out_gap: f32,
) -> HalfPlane {
    let closing = me.velocity.truncate().dot(it.direction);
    let (receding, seconds) = (it.velocity.dot(it.direction), CONTACT_SECONDS.max(me.dt));
    let is_explicit = me.plan.scene.integrator == Integrator::Explicit;
    let gap = it.gap + squeeze(p, stance, it)
        - if is_explicit { (closing - receding) * me.dt } else { 0.0 };
    let gap = gap.max(0.0) + (gap + RESTING_OVERLAP * it.radii).min(0.0);
    let most = if it.params.is_crowd == 0 || it.params.cannot_yield != 0 {
        receding + gap / seconds
    } else if gap < 0.0 {
        0.5 * gap / seconds
    } else {
        let least = LEAST_CLOSING * it.radii + 1e-6;
        let (mine, theirs) = (closing.max(0.0) + least, (-receding).max(0.0) + least);
        // One this far away may have left the agent out, and then counts on half of the gap.
        let most_share = if gap > 0.5 * left_out_gap { 0.5 } else { 1.0 };
        (gap * (mine / (mine + theirs)).min(most_share) / me.dt)
            .min(receding.max(0.0) + gap / seconds)
    };
    HalfPlane { normal: -it.direction, min_projection: -most }
}

/// The gap to the nearest agent that `max_neighbours` left out.
fn left_out_gap(me: &Me, p: &OrcaParams) -> f32 {
    let gap_to = |other: Other| {
        other.distance - me.radius - me.radius_of(&other) + 2.0 * p.squeeze * me.radius
    };
    me.neighbours.left_out.map_or(NO_PLACE, gap_to)
}

/// The speed at which the agent cannot reach any of those that are left out.
fn safe_speed(me: &Me, p: &OrcaParams) -> f32 {
    (0.5 * left_out_gap(me, p) / me.dt).clamp(LEAST_SPEED_SHARE * me.max_speed, me.max_speed)
}

/// The velocity nearest to `wanted` that slides along whatever it touches.
pub(super) fn sliding(
    me: &Me,
    p: &OrcaParams,
    wanted: Vec2,
    contacts: &mut [HalfPlane],
    walls: &[HalfPlane],
) -> Vec2 {
    if contacts.iter().any(|plane| plane.min_projection > 0.0) {
        return solve(wanted, safe_speed(me, p), contacts, walls);
    }
    // Standing still is allowed, so only rounding can leave no solution.
    nearest_allowed(wanted, safe_speed(me, p), contacts.iter().copied(), walls).unwrap_or_default()
}

/// The greatest speed along a unit `direction` for a body that cannot slide.
pub(super) fn speed_without_sliding(
    me: &Me,
    p: &OrcaParams,
    direction: Vec2,
    contacts: &[HalfPlane],
) -> f32 {
    let speeds = contacts.iter().map(|plane| {
        let most = (GRAZING_SPEED_SHARE * me.max_speed - plane.min_projection).max(0.0);
        let closing = -plane.normal.dot(direction);
        if closing > 1e-6 { most / closing } else { NO_PLACE }
    });
    speeds.fold(safe_speed(me, p), f32::min)
}
