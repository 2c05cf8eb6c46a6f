//! Offsets and angles the short way round, for the plan and for the CPU's twins of the shaders.

use super::Plan;
use crate::scene::Edges;
use glam::Vec3;
use std::f32::consts::{PI, TAU};

/// The shortest way from one point to another.
pub(crate) fn offset_between(plan: &Plan, start: Vec3, end: Vec3) -> Vec3 {
    let direct = end - start;
    if plan.edges() != Edges::Wrap || (direct.abs() * 2.0).cmple(plan.size).all() {
        return direct;
    }
    direct - plan.size * (direct * plan.inverse_size()).map(f32::round_ties_even)
}

pub(crate) fn within_a_turn(angle: f32) -> f32 {
    (angle - TAU * (angle / TAU).round_ties_even()).clamp(-PI, PI)
}
