//! Turning away from a surface ahead.

use super::*;

impl Me<'_> {
    pub fn look_ahead_time(&self, look_ahead: Option<f32>) -> f32 {
        let to_stop = self.max_speed / self.max_acceleration.max(1e-9);
        look_ahead.unwrap_or(to_stop.clamp(0.75, 60.0))
    }
}

pub(crate) fn level_left_of(direction: Vec3) -> Vec3 {
    unit_or(Vec3::Z.cross(direction), Vec3::Y)
}

/// The direction of a vector's part at right angles to a unit axis, or `otherwise` if that part is
/// tiny.
pub(crate) fn lateral_direction(vector: Vec3, axis: Vec3, otherwise: Vec3) -> Vec3 {
    let sideways = across(vector, axis);
    if sideways.length() > 0.02 { unit(sideways) } else { otherwise }
}
