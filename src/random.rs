//! Random numbers as a hash of (seed, id, step, stream). Twin of `shaders/shared/random.wgsl`.

use glam::Vec3;
use std::f32::consts::TAU;

/// What a draw is for, so that no two uses share numbers.
pub(crate) mod stream {
    pub const SPAWN_PLACE: u32 = 0;
    pub const SPAWN_HEADING: u32 = 1;
    pub const VARIETY: u32 = 2;
    pub const SAMPLE: u32 = 3;
    pub const PAIR: u32 = 4;
    pub const GOAL: u32 = 5;
    pub const ASSIGNMENT: u32 = 11;
    pub const RANK: u32 = 12;
    pub const SCATTER: u32 = 15;
    /// A behaviour's stream is this plus the index of its memory field.
    pub const BEHAVIOUR: u32 = 16;
    /// A custom behaviour's stream is this plus its index.
    pub const CUSTOM: u32 = 256;
}

/// A one-to-one mixing of bits, so scrambled ids are as distinct as ids.
pub(crate) fn scramble(mut bits: u32) -> u32 {
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7feb_352d);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    bits ^ (bits >> 16)
}

pub(crate) fn random_bits(seed: u32, id: u32, step: u32, stream: u32) -> u32 {
    let key = scramble(seed ^ stream.wrapping_add(1).wrapping_mul(0x9e37_79b9));
    scramble(scramble(key ^ id).wrapping_add(scramble(key.wrapping_add(step))))
}

/// From 0 up to, but not including, 1.
pub(crate) fn unit_interval(bits: u32) -> f32 {
    (bits >> 8) as f32 / 16_777_216.0
}

pub(crate) fn unit_cube(bits: u32) -> Vec3 {
    Vec3::from_array([1, 2, 3].map(|axis| unit_interval(scramble(bits.wrapping_add(axis)))))
}

/// Uniform over the circle, or over the sphere in a volume.
pub(crate) fn random_direction(bits: u32, volume: bool) -> Vec3 {
    let draw = unit_cube(bits);
    let z = if volume { 2.0 * draw.y - 1.0 } else { 0.0 };
    let (sin, cos) = (TAU * (draw.x - 0.5)).sin_cos();
    let flat = (1.0 - z * z).sqrt();
    Vec3::new(flat * cos, flat * sin, z)
}

/// A scene's seed reduced to the 32 bits that every draw uses.
pub(crate) fn folded_seed(seed: u64) -> u32 {
    seed as u32 ^ scramble((seed >> 32) as u32)
}
