//! Turning away from a surface ahead.

use super::*;

impl Me<'_> {
    pub fn foresight(&self, look_ahead: Option<f32>) -> f32 {
        let to_stop = self.max_speed / self.max_acceleration.max(1e-9);
        look_ahead.unwrap_or(to_stop.clamp(0.75, 60.0))
    }
}

pub(crate) fn level_left_of(direction: Vec3) -> Vec3 {
    unit_or(Vec3::Z.cross(direction), Vec3::Y)
}

/// The way that a vector leans off a unit axis; where it hardly does, `otherwise`.
pub(crate) fn leaning(vector: Vec3, axis: Vec3, otherwise: Vec3) -> Vec3 {
    let sideways = across(vector, axis);
    if sideways.length() > 0.02 { unit(sideways) } else { otherwise }
}
