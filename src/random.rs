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
    pub const ATTRIBUTE: u32 = 6;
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

/// In deviations: how far a normal distribution reaches to each side.
pub(crate) const NORMAL_CUTOFF: f32 = 3.0;

/// From 0 to 1, in a normal distribution with those ends at [`NORMAL_CUTOFF`]. It sums 32 coin
/// tosses and two even draws, since a logarithm would differ between GPUs.
pub(crate) fn normal_share(bits: u32) -> f32 {
    let more = scramble(bits);
    let sum = (bits.count_ones() << 16) + (more >> 16) + (more & 0xffff);
    // The sum has the mean 17 and the variance 8 + 1/6, in units of 2¹⁶.
    (0.5 + (sum as f32 / 65_536.0 - 17.0) * 0.058_321_18).clamp(0.0, 1.0)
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
