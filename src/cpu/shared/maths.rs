//! Vector and angle helpers that never make a NaN.

pub(crate) use crate::geometry::within_a_turn;
use glam::Vec3;

/// A squared length at or below this is zero.
pub(crate) const TINY: f32 = 1e-24;

pub(crate) fn is_zero(vector: Vec3) -> bool {
    vector.length_squared() <= TINY
}

pub(crate) fn unit(vector: Vec3) -> Vec3 {
    unit_or(vector, Vec3::ZERO)
}

pub(crate) fn unit_or(vector: Vec3, otherwise: Vec3) -> Vec3 {
    if is_zero(vector) { otherwise } else { vector / vector.length() }
}

pub(crate) fn limited(vector: Vec3, most: f32) -> Vec3 {
    let squared = vector.length_squared();
    if squared > most * most { vector * (most / squared.max(TINY).sqrt()) } else { vector }
}

/// The part of a vector at right angles to a unit axis.
pub(crate) fn across(vector: Vec3, axis: Vec3) -> Vec3 {
    vector - axis * vector.dot(axis)
}

/// Like WGSL's, and unlike `signum`, zero for zero.
pub(crate) fn sign(number: f32) -> f32 {
    if number == 0.0 { 0.0 } else { number.signum() }
}

pub(crate) fn heading(angle: f32) -> Vec3 {
    let (sin, cos) = angle.sin_cos();
    Vec3::new(cos, sin, 0.0)
}

/// The angle of a vector seen from above.
pub(crate) fn bearing(vector: Vec3) -> f32 {
    (vector.y + 0.0).atan2(vector.x + 0.0)
}
