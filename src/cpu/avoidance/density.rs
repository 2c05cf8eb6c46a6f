//! How densely people stand ahead of a pedestrian, and to which side. Lengths are in its radii.
//! `shaders/avoidance/density.wgsl` explains the strip in which they are counted.

use super::solve::HalfPlane;
use crate::compile::{AgentField, OrcaParams, STRIP_HALF_WIDTH, STRIP_LENGTH};
use crate::cpu::shared::*;
use glam::{Vec2, Vec4Swizzles};

/// People count as ahead fully from this far on, and not at all abreast.
pub(in crate::cpu) const ABREAST: f32 = 1.5;
/// The area under the weights of the front half of the strip.
const STRIP_AREA: f32 = (0.5 * (STRIP_LENGTH - ABREAST) + ABREAST * ABREAST / (6.0 * STRIP_LENGTH))
    * STRIP_HALF_WIDTH
    * (16.0 / 15.0);
/// The room to a side that has no wall.
const NO_WALL: f32 = STRIP_HALF_WIDTH + 1.0;
pub(in crate::cpu) const LEAST_RADIUS: f32 = 1e-6;
/// A weight that is added to those counted, so that one at the edge of the strip skews little.
const FEW: f32 = 0.1;
/// Another body counts by its area, and as at most this many of the pedestrian's own.
pub(in crate::cpu) const MOST_BODIES: f32 = 4.0;

/// What one person adds to those ahead, to all, and to the sum of how far to the left they are.
fn weigh(strip: Vec4, offset: Vec2) -> Vec3 {
    let (along, aside) = (strip.xy().dot(offset), strip.xy().perp_dot(offset));
    let lengthwise = (1.0 - along.abs() * (1.0 / STRIP_LENGTH)).max(0.0);
    let across = (1.0 - aside * aside * (1.0 / (STRIP_HALF_WIDTH * STRIP_HALF_WIDTH))).max(0.0);
    let within_walls = (strip.z - aside).min(strip.w + aside).clamp(0.0, 1.0);
    let weight = lengthwise * across * across * within_walls;
    weight * Vec3::new((along * (1.0 / ABREAST)).clamp(0.0, 1.0), 1.0, aside)
}

/// The share of the weights that lies between the middle of the strip and a wall.
fn share_within(room: f32) -> f32 {
    let t = (room / STRIP_HALF_WIDTH).clamp(0.25, 1.0);
    t * (15.0 - t * t * (10.0 - 3.0 * t * t)) / 16.0
}

/// Of the weights beyond that wall, their share times their distance from the middle.
fn moment_beyond(room: f32) -> f32 {
    let t = (room / STRIP_HALF_WIDTH).clamp(0.25, 1.0);
    (1.0 - t * t).powi(3) * (STRIP_HALF_WIDTH * 5.0 / 32.0)
}

pub(in crate::cpu) struct Density {
    /// People to a square radius.
    pub ahead: f32,
    /// How far people stand to the left of the middle of the free ground, on average.
    pub skew: f32,
}

pub(in crate::cpu) fn density_in_strip(me: &Me) -> Density {
    let (strip, found) = (me.recall(me.plan.memory[AgentField::Strip]), me.neighbours);
    let counted = found.people_counted.unwrap_or_else(|| {
        let scale = me.radius.max(LEAST_RADIUS).recip();
        let weights = found.people.iter().map(|&(offset, radius)| {
            let bodies = radius.map_or(1.0, |radius| (radius * scale).powi(2).min(MOST_BODIES));
            weigh(strip, offset * scale) * bodies
        });
        weights.sum::<Vec3>() * found.people_stride as f32
    });
    let share = share_within(strip.z) + share_within(strip.w);
    let middle = (moment_beyond(strip.w) - moment_beyond(strip.z)) / share;
    Density {
        ahead: counted.x / (STRIP_AREA * share),
        skew: (counted.z - counted.y * middle) / (counted.y + FEW),
    }
}

/// Lays the strip for the next step along `ahead`.
pub(in crate::cpu) fn lay_strip(me: &Me, p: &OrcaParams, ahead: Vec2, walls: &[HalfPlane]) {
    let mut room = Vec2::splat(NO_WALL);
    for wall in walls {
        let gap = -wall.min_projection * p.obstacle_time_horizon;
        let distance = 1.0 + gap / me.radius.max(LEAST_RADIUS);
        let facing = Vec2::new(-1.0, 1.0) * ahead.perp_dot(wall.normal);
        room = room.min(distance / (facing * facing.abs()).max(Vec2::splat(1e-6)));
    }
    me.remember(me.plan.memory[AgentField::Strip], Vec4::from((ahead, room)));
}
