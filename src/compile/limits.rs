//! An agent's size and limits. They are hashed from its id when needed, so variety takes no memory.

use crate::random::{normal_share, random_bits, stream, unit_interval};
use crate::scene::{FromAttribute, Group, Spread, reading::Rule};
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
    /// A bit for each of the six that is drawn from a normal distribution. Its range may then reach
    /// below zero.
    pub normals: u32,
    padding: u32,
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

/// For each of the six limits in [`LimitRanges`], the attribute that it comes from instead.
pub(crate) type LimitAttributes = [Option<FromAttribute>; 6];

pub(super) fn limit_attributes(group: &Group) -> LimitAttributes {
    let (force, mass) = match group.max_force {
        Some(_) => (&group.max_force_from, &group.mass_from),
        None => (&group.max_acceleration_from, &None),
    };
    let (rotation, angular) = (&group.max_rotation_from, &group.max_angular_acceleration_from);
    [&None, &group.max_speed_from, force, mass, rotation, angular].map(Clone::clone)
}

impl LimitRanges {
    pub fn new(group: &Group) -> Self {
        let (force, mass) = match group.max_force {
            Some(force) => (force, group.mass),
            None => (group.max_acceleration.unwrap_or(10.0.into()), 1.0.into()),
        };
        let (rotation, angular) = (group.max_rotation, group.max_angular_acceleration);
        let all = [group.radius, group.max_speed, force, mass, rotation, angular];
        let [radius, max_speed, max_force, mass, max_rotation, max_angular_acceleration] =
            all.map(Spread::range);
        Self {
            radius,
            max_speed,
            max_force,
            mass,
            max_rotation,
            max_angular_acceleration,
            drag: group.drag,
            arrival_radius: group.arrival_radius.unwrap_or(-2.0 * Rule::LARGEST),
            normals: all.iter().rfold(0, |bits, limit| bits << 1 | u32::from(limit.is_normal())),
            padding: 0,
        }
    }

    /// The entry that tells a shader which limits come from attributes.
    pub fn of_sources(sources: &LimitAttributes) -> Self {
        let pair = |it: &FromAttribute| [(it.index + 1) as f32, it.scale];
        let [radius, max_speed, max_force, mass, max_rotation, max_angular_acceleration] =
            sources.each_ref().map(|source| source.as_ref().map(pair).unwrap_or_default());
        Self {
            radius,
            max_speed,
            max_force,
            mass,
            max_rotation,
            max_angular_acceleration,
            ..Self::zeroed()
        }
    }

    pub fn varies(&self) -> bool {
        let linear = [self.radius, self.max_speed, self.max_force, self.mass];
        let angular = [self.max_rotation, self.max_angular_acceleration];
        linear.iter().chain(&angular).any(|&[_, width]| width > 0.0)
    }

    /// That of the weakest agent that the ranges allow.
    pub fn least_acceleration(&self) -> f32 {
        self.max_force[0].max(0.0) / (self.mass[0] + self.mass[1])
    }

    #[inline]
    pub fn radius_of(&self, seed: u32, id: u32) -> f32 {
        self.drawn(self.radius, seed, id, 0)
    }

    /// An agent's limits. One that comes from an attribute is only drawn from its range at the
    /// start here.
    #[inline]
    pub fn of(&self, seed: u32, id: u32) -> Limits {
        self.with_own(seed, id, |_| None)
    }

    /// `own` gives the limit of a number, if that comes from an attribute.
    #[inline]
    pub fn with_own(&self, seed: u32, id: u32, own: impl Fn(usize) -> Option<f32>) -> Limits {
        let limit = |range, which: u32| match own(which as usize) {
            Some(value) => value.max(least_limit(which)),
            None => self.drawn(range, seed, id, which),
        };
        Limits {
            radius: self.radius_of(seed, id),
            max_speed: limit(self.max_speed, 1),
            max_acceleration: (limit(self.max_force, 2) / limit(self.mass, 3)).min(Rule::LARGEST),
            max_rotation: limit(self.max_rotation, 4),
            max_angular_acceleration: limit(self.max_angular_acceleration, 5),
            drag: self.drag,
        }
    }

    #[inline]
    fn drawn(&self, [least, width]: [f32; 2], seed: u32, id: u32, which: u32) -> f32 {
        if width <= 0.0 {
            return least;
        }
        let bits = random_bits(seed, id, which, stream::VARIETY);
        match self.normals >> which & 1 {
            0 => least + width * unit_interval(bits),
            _ => (least + width * normal_share(bits)).clamp(least_limit(which), Rule::LARGEST),
        }
    }
}

/// A mass, which is limit 3, is divided by.
fn least_limit(which: u32) -> f32 {
    if which == 3 { 1e-6 } else { 0.0 }
}
