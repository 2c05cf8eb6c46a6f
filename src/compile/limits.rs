//! An agent's size and limits. They are hashed from its id when needed, so variety takes no memory.

use crate::random::{random_bits, stream, unit_interval};
use crate::scene::{Group, Spread, reading::Rule};
use bytemuck::{Pod, Zeroable};

/// A group's limits as least value and width. Twin of the struct in `shaders/shared/limits.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct LimitRanges {
    pub radius: [f32; 2],
    pub max_speed: [f32; 2],
    pub max_force: [f32; 2],
    pub mass: [f32; 2],
    pub max_rotation: [f32; 2],
    pub max_angular_acceleration: [f32; 2],
    pub drag: f32,
    pub arrival_radius: f32,
    padding: [f32; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub radius: f32,
    pub max_speed: f32,
    pub max_acceleration: f32,
    pub max_rotation: f32,
    pub max_angular_acceleration: f32,
    pub drag: f32,
}

impl LimitRanges {
    pub fn new(group: &Group) -> Self {
        let range = |spread: Spread| [spread.min, spread.max - spread.min];
        let (max_force, mass) = match group.max_force {
            Some(force) => (force, group.mass),
            None => (group.max_acceleration.unwrap_or(10.0.into()), 1.0.into()),
        };
        Self {
            radius: range(group.radius),
            max_speed: range(group.max_speed),
            max_force: range(max_force),
            mass: range(mass),
            max_rotation: range(group.max_rotation),
            max_angular_acceleration: range(group.max_angular_acceleration),
            drag: group.drag,
            arrival_radius: group.arrival_radius.unwrap_or(-2.0 * Rule::LARGEST),
            padding: [0.0; 2],
        }
    }

    pub fn varies(&self) -> bool {
        let linear = [self.radius, self.max_speed, self.max_force, self.mass];
        let angular = [self.max_rotation, self.max_angular_acceleration];
        linear.iter().chain(&angular).any(|&[_, width]| width > 0.0)
    }

    #[inline]
    pub fn radius_of(&self, seed: u32, id: u32) -> f32 {
        drawn(self.radius, seed, id, 0)
    }

    #[inline]
    pub fn of(&self, seed: u32, id: u32) -> Limits {
        let draw = |range, which| drawn(range, seed, id, which);
        Limits {
            radius: self.radius_of(seed, id),
            max_speed: draw(self.max_speed, 1),
            max_acceleration: (draw(self.max_force, 2) / draw(self.mass, 3)).min(Rule::LARGEST),
            max_rotation: draw(self.max_rotation, 4),
            max_angular_acceleration: draw(self.max_angular_acceleration, 5),
            drag: self.drag,
        }
    }
}

#[inline]
fn drawn([least, width]: [f32; 2], seed: u32, id: u32, which: u32) -> f32 {
    match width > 0.0 {
        true => least + width * unit_interval(random_bits(seed, id, which, stream::VARIETY)),
        false => least,
    }
}
