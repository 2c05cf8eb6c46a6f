//! The box that agents move in, and offsets and angles the short way round.

use glam::Vec3;
use std::f32::consts::{PI, TAU};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Space {
    /// The low corner.
    pub origin: Vec3,
    /// In a plane, z is 0.
    pub size: Vec3,
    pub volume: bool,
    /// Whether each border is joined to the opposite one.
    pub wraps: bool,
}

impl Space {
    /// The size, if the space wraps.
    pub fn period(&self) -> Option<Vec3> {
        self.wraps.then_some(self.size)
    }

    /// 1 / size, and 0 along the z of a plane.
    pub fn inverse_size(&self) -> Vec3 {
        self.size.map(|size| if size > 0.0 { size.recip() } else { 0.0 })
    }

    /// The point of the box that `point` wraps to.
    pub fn wrapped(&self, point: Vec3) -> Vec3 {
        let laps = ((point - self.origin) * self.inverse_size()).floor();
        let inside = point - laps * self.size;
        // Rounding can leave the result on the far border, which is the near one.
        let outside = inside.cmpge(self.origin + self.size) | inside.cmplt(self.origin);
        Vec3::select(outside, self.origin, inside)
    }

    /// The shortest way from one point to another.
    #[inline]
    pub fn offset_between(&self, start: Vec3, end: Vec3) -> Vec3 {
        let direct = end - start;
        if !self.wraps || (direct.abs() * 2.0).cmple(self.size).all() {
            return direct;
        }
        direct - self.size * (direct * self.inverse_size()).map(f32::round_ties_even)
    }
}

pub(crate) fn within_a_turn(angle: f32) -> f32 {
    (angle - TAU * (angle * (1.0 / TAU)).round_ties_even()).clamp(-PI, PI)
}
