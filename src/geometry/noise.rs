//! Curl noise as a sum of waves. Each wave's velocity is perpendicular to its direction, so the sum
//! has no divergence. Each wave fits the box a whole number of times, so the sum has no seam.

use crate::random::{random_bits, random_direction, unit_cube};
use glam::Vec3;
use std::f32::consts::TAU;

const WAVES: u32 = 24;

pub(crate) struct Noise(Vec<Wave>);

struct Wave {
    cycles_per_length: Vec3,
    phase: f32,
    velocity: Vec3,
}

impl Noise {
    /// In a box of `size`, with a mean `speed`. `variant` tells apart the noises of one `seed`.
    pub fn new(size: Vec3, wavelength: f32, speed: f32, seed: u32, variant: u32) -> Self {
        let volume = size.z > 0.0;
        let mut waves: Vec<Wave> = Vec::new();
        for index in 0..WAVES {
            let bits = |which| random_bits(seed, variant, index, which);
            let draw = unit_cube(bits(0));
            let cycles = random_direction(bits(1), volume) * (0.7 + 0.6 * draw.x) / wavelength;
            let cycles_per_length = (cycles * size).round() / size.max(Vec3::splat(1e-9));
            let axis = if volume { random_direction(bits(2), true) } else { Vec3::Z };
            // Two waves of one direction and length could cancel, and upset the mean speed.
            let is_new = |wave: &Wave| {
                ![1.0, -1.0].map(|sign| wave.cycles_per_length * sign).contains(&cycles_per_length)
            };
            if let Some(velocity) = cycles_per_length.cross(axis).try_normalize()
                && waves.iter().all(is_new)
            {
                waves.push(Wave { cycles_per_length, phase: draw.y, velocity });
            }
        }
        let amplitude = speed * (2.0 / waves.len().max(1) as f32).sqrt();
        waves.iter_mut().for_each(|wave| wave.velocity *= amplitude);
        Self(waves)
    }

    /// The velocity at an offset from the box's low corner.
    pub fn at(&self, offset: Vec3) -> Vec3 {
        let height = |wave: &Wave| (TAU * (wave.cycles_per_length.dot(offset) + wave.phase)).cos();
        self.0.iter().map(|wave| wave.velocity * height(wave)).sum()
    }
}
