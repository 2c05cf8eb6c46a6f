//! Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body
//! collision avoidance".

use super::solve::{HalfPlane, HalfPlanes, solve};
use super::walls::add_wall_planes;
use crate::compile::OrcaParams;
use crate::cpu::shared::*;
use crate::random::scramble;
use glam::Vec2;

/// This agent's share of the velocity change that avoids the other agent.
pub(in crate::cpu) fn responsibility(p: &OrcaParams, other: &OrcaParams) -> f32 {
    match p.yielding + other.yielding {
        _ if !other.avoids() => 1.0,
        0.0 => 0.5,
        total_yielding => p.yielding / total_yielding,
    }
}

/// A point unique to the id. Coincident agents separate as if each stood at its own such point.
pub(in crate::cpu) fn tie_break_point(id: u32) -> Vec2 {
    let bits = scramble(id);
    Vec2::new((bits & 0xffff) as f32, (bits >> 16) as f32)
}

/// The outward normal of the velocity obstacle where it is nearest to the relative velocity, and
/// how deep inside the obstacle that velocity is. The obstacle is a cone round the offset, cut off
/// by a disc.
#[inline(always)]
pub(in crate::cpu) fn cone_exit(
    me: &Me,
    other: &Other,
    relative: Vec2,
    radii: f32,
    horizon: f32,
) -> (Vec2, f32) {
    let offset = other.offset.truncate();
    let tangent_squared = offset.length_squared() - radii * radii;
    let touching = tangent_squared <= TINY;
    // Bodies that overlap must part within the step.
    let inverse_time = if touching { me.dt } else { horizon }.recip();
    let from_disc = relative - offset * inverse_time;
    let ahead = from_disc.dot(offset);
    let by_disc = (ahead < 0.0) & (ahead * ahead > radii * radii * from_disc.length_squared());
    // Sides and parts are chosen by index, since a branch could not be predicted.
    let side = [-1.0, 1.0][usize::from(offset.perp_dot(relative) > 0.0)];
    let tangent = side * tangent_squared.max(0.0).sqrt();
    let side_normal = offset.perp() * tangent - offset * radii;
    let outward = [side_normal, from_disc][usize::from(touching | by_disc)];
    let normal = if outward.length_squared() > TINY {
        outward
    } else {
        tie_break_point(me.id) - tie_break_point(other.id)
    }
    .normalize();
    // Both sides of the cone touch the disc, so one formula serves all three parts.
    (normal, radii * inverse_time - from_disc.dot(normal))
}

pub(in crate::cpu) fn count_overlap(me: &Me, overlap: f32) {
    let mut counted = me.counted.borrow_mut();
    counted.worst_overlap = counted.worst_overlap.max(overlap);
}

/// The safe velocity that is nearest to the one that the motor would take.
pub(super) fn orca(me: &Me, p: &OrcaParams, velocity: Vec3) -> Vec3 {
    let (mut agents, mut walls) = (HalfPlanes::new(), HalfPlanes::new());
    let mut overlap = 0.0_f32;
    for other in &me.neighbours.nearest {
        let radii = me.radius + me.radius_of(other);
        overlap = overlap.max(radii - other.distance);
        let share =
            responsibility(p, &OrcaParams::of(me.plan.groups[other.group as usize].avoidance));
        let relative = (me.velocity - other.velocity).truncate();
        let (normal, depth) = cone_exit(me, other, relative, radii, p.time_horizon);
        if share > 0.0 {
            let min_projection = normal.dot(me.velocity.truncate()) + share * depth;
            agents.push(HalfPlane { normal, min_projection });
        }
    }
    count_overlap(me, overlap);
    add_wall_planes(me, p, &mut walls);
    let preferred = limited(velocity, p.preferred_speed).truncate();
    solve(preferred, me.max_speed, &mut agents, &walls).extend(0.0)
}
