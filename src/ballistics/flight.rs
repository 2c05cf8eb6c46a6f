//! A projectile's path. Twin of `shaders/ballistics/flight.wgsl`, which explains it.

use super::{Air, Landing};
use glam::{Vec3, Vec4, vec4};

pub(crate) const MAX_SUB_STEPS: u32 = 1024;
pub(super) const HALVINGS: u32 = 24;

#[derive(Clone, Copy)]
pub(crate) struct Flight {
    pub air: Air,
    pub velocity: Vec3,
}

#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub coefficients: Vec4,
    pub time: f32,
}

impl Progress {
    pub const START: Self = Self { coefficients: Vec4::Z, time: 0.0 };
}

fn linear_coefficients(drag: f32, time: f32) -> Vec4 {
    let x = drag * time;
    let (reach, fall) = if x < 0.3 {
        let tail = 1.0 / 24.0 - x * (1.0 / 120.0 - x * (1.0 / 720.0 - x / 5040.0));
        let fall = time * time * (0.5 - x * (1.0 / 6.0 - x * tail));
        (time - drag * fall, fall)
    } else {
        let reach = (1.0 - (-x).exp()) / drag;
        (reach, (time - reach) / drag)
    };
    vec4(reach, fall, (-x).exp(), reach)
}

impl Flight {
    pub fn travel(&self, coefficients: Vec4) -> Vec3 {
        self.velocity * coefficients.x - Vec3::Z * (self.air.gravity * coefficients.y)
    }

    fn velocity_at(&self, coefficients: Vec4) -> Vec3 {
        self.velocity * coefficients.z - Vec3::Z * (self.air.gravity * coefficients.w)
    }

    fn rates(&self, coefficients: Vec4) -> Vec4 {
        let braking =
            self.air.drag + self.air.quadratic_drag * self.velocity_at(coefficients).length();
        vec4(
            coefficients.z,
            coefficients.w,
            -braking * coefficients.z,
            1.0 - braking * coefficients.w,
        )
    }

    fn sub_step(&self, node: Progress) -> f32 {
        let Air { gravity, drag, quadratic_drag } = self.air;
        if quadratic_drag == 0.0 {
            return node.time.max(1.0);
        }
        let speed = self.velocity_at(node.coefficients).length();
        let turning =
            gravity / speed.max(0.2 * self.velocity.length()).max(0.01 * gravity).max(1e-9);
        0.3 / (drag + quadratic_drag * speed + (quadratic_drag * gravity).sqrt() + turning)
            .max(1e-9)
    }

    pub fn coefficients_at(&self, node: Progress, time: f32) -> Vec4 {
        if self.air.quadratic_drag == 0.0 {
            return linear_coefficients(self.air.drag, time);
        }
        let span = time - node.time;
        let first = self.rates(node.coefficients);
        let second = self.rates(node.coefficients + first * (0.5 * span));
        let third = self.rates(node.coefficients + second * (0.5 * span));
        let fourth = self.rates(node.coefficients + third * span);
        node.coefficients + (first + 2.0 * (second + third) + fourth) * (span / 6.0)
    }

    pub fn node_before(&self, mut node: Progress, time: f32, most: u32) -> Option<Progress> {
        for _ in 0..most {
            let next = node.time + self.sub_step(node);
            if next > time || self.air.quadratic_drag == 0.0 {
                return Some(node);
            }
            node = Progress { coefficients: self.coefficients_at(node, next), time: next };
        }
        None
    }

    pub fn landing(&self, start: Vec3) -> Option<Landing> {
        if self.air.gravity == 0.0 && self.velocity.z >= 0.0 {
            return None;
        }
        let height = |coefficients| start.z + self.travel(coefficients).z;
        let is_down =
            |coefficients| height(coefficients) <= 0.0 && self.velocity_at(coefficients).z <= 0.0;
        let mut node = Progress::START;
        for _ in 0..MAX_SUB_STEPS {
            let next = node.time + self.sub_step(node);
            let coefficients = self.coefficients_at(node, next);
            if is_down(coefficients) {
                let (mut early, mut late) = (node.time, next);
                for _ in 0..HALVINGS {
                    let middle = 0.5 * (early + late);
                    *(if is_down(self.coefficients_at(node, middle)) {
                        &mut late
                    } else {
                        &mut early
                    }) = middle;
                }
                let coefficients = self.coefficients_at(node, early);
                let position = (start + self.travel(coefficients)).with_z(0.0).into();
                return (start.z >= 0.0 || height(coefficients) >= 0.0)
                    .then_some(Landing { position, time: early });
            }
            if next > 1e9 {
                break;
            }
            node = Progress { coefficients, time: next };
        }
        None
    }
}
