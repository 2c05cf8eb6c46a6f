//! One quantity as the GPU and the reference have it.

use crate::geometry::Space;
use glam::Vec3;
use std::fmt;

pub(super) const TOLERANCE: f32 = 1e-4;

/// A quantity and its part, such as `["velocity", "x"]`. Empty words are left out.
pub(super) type Name = [&'static str; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Difference {
    name: Name,
    values: Values,
}

#[derive(Clone, Copy, Debug)]
enum Values {
    /// `gap` is the short way round, for angles and in a world that wraps.
    Real {
        gpu: f32,
        cpu: f32,
        gap: f32,
        tolerance: f32,
    },
    Whole {
        gpu: f64,
        cpu: f64,
    },
}

impl Difference {
    pub fn real(name: Name, gpu: f32, cpu: f32, tolerance: f32) -> Self {
        Self::with_gap(name, [gpu, cpu, gpu - cpu], tolerance)
    }

    pub fn with_gap(name: Name, [gpu, cpu, gap]: [f32; 3], tolerance: f32) -> Self {
        Self { name, values: Values::Real { gpu, cpu, gap, tolerance } }
    }

    pub fn whole<T: Into<f64>>(name: Name, gpu: T, cpu: T) -> Self {
        Self { name, values: Values::Whole { gpu: gpu.into(), cpu: cpu.into() } }
    }

    pub fn vector(name: &'static str, gpu: Vec3, cpu: Vec3, tolerance: f32) -> [Self; 3] {
        [0, 1, 2].map(|axis| Self::real([name, AXES[axis]], gpu[axis], cpu[axis], tolerance))
    }

    pub fn point(
        name: &'static str,
        space: &Space,
        [gpu, cpu]: [Vec3; 2],
        tolerance: f32,
    ) -> [Self; 3] {
        let gap = space.offset_between(cpu, gpu);
        [0, 1, 2].map(|axis| {
            Self::with_gap([name, AXES[axis]], [gpu[axis], cpu[axis], gap[axis]], tolerance)
        })
    }

    pub fn renamed(self, name: Name) -> Self {
        Self { name, ..self }
    }

    /// The gap in units of the tolerance; infinite for a NaN, and for unequal whole numbers.
    pub fn share(&self) -> f32 {
        let share = match self.values {
            Values::Real { gap, tolerance, .. } => (gap / tolerance).abs(),
            Values::Whole { gpu, cpu } if gpu == cpu => 0.0,
            Values::Whole { .. } => f32::INFINITY,
        };
        if share.is_nan() { f32::INFINITY } else { share }
    }
}

const AXES: [&str; 3] = ["x", "y", "z"];

/// The largest share of the tolerance. Up to 1, the two sides agree.
pub(super) fn worst(differences: &[Difference]) -> f32 {
    differences.iter().map(Difference::share).fold(0.0, f32::max)
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: ", self.name.join(" ").trim_end())?;
        match self.values {
            Values::Real { gpu, cpu, gap, tolerance } => write!(
                out,
                "GPU {gpu:?}, CPU {cpu:?}; off by {:.2e}, tolerance {tolerance:.2e}",
                gap.abs()
            ),
            Values::Whole { gpu, cpu } => write!(out, "GPU {gpu}, CPU {cpu}; must be equal"),
        }
    }
}
