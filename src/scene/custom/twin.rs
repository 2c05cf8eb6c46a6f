//! The twin of `shaders/custom/interface.wgsl`.

use glam::{Vec2, Vec3};
use std::ops::{Index, IndexMut};
use std::{fmt, sync::Arc};

type Function<T> = dyn Fn(&Agent, &Parameters, &[Neighbour]) -> T + Send + Sync;

/// The twins of a behaviour's `steer` and of its `update`.
#[derive(Clone, Default)]
pub(crate) struct Twin {
    pub steer: Option<Arc<Function<Steering>>>,
    pub update: Option<Arc<Function<Attributes>>>,
}

impl fmt::Debug for Twin {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Twin")
    }
}

/// The agent that is being steered, at the start of the step.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Agent {
    /// Its id.
    pub id: u32,
    /// The index of its group in the scene.
    pub group: u32,
    /// Where it is. In a plane, z is 0.
    pub position: Vec3,
    /// How it moves.
    pub velocity: Vec3,
    /// Radians counter-clockwise from +x.
    pub orientation: f32,
    /// Radians a second.
    pub rotation: f32,
    /// The unit vector that it faces along.
    pub forward: Vec3,
    /// The unit vector to its left.
    pub left: Vec3,
    /// The unit vector above it.
    pub up: Vec3,
    /// The size of its body.
    pub radius: f32,
    /// Its greatest speed.
    pub max_speed: f32,
    /// The length to which the linear result is cut.
    pub max_acceleration: f32,
    /// Its greatest rate of turn.
    pub max_rotation: f32,
    /// The size to which the angular result is cut.
    pub max_angular_acceleration: f32,
    /// Whether its motor takes the result as a velocity and a rotation.
    pub kinematic: bool,
    /// Seconds since the simulation started.
    pub time: f32,
    /// Seconds in a step.
    pub dt: f32,
    /// Three numbers from 0 up to 1, drawn afresh for each agent, step and custom behaviour.
    pub random: Vec3,
    /// Its attributes.
    pub attributes: Attributes,
}

impl Agent {
    /// The result that reaches a velocity in so many seconds, whatever the motor.
    pub fn reach_velocity(&self, wanted: Vec3, seconds: f32) -> Vec3 {
        if self.kinematic { wanted } else { (wanted - self.velocity) / seconds.max(self.dt) }
    }

    /// The turn from its orientation to a direction seen from above, from −π to π.
    pub fn angle_to(&self, direction: Vec3) -> f32 {
        let (facing, level) = (Vec2::from_angle(self.orientation), direction.truncate());
        (facing.perp_dot(level) + 0.0).atan2(facing.dot(level) + 0.0)
    }
}

/// The vector at length 1, or zero if it has no direction.
pub fn unit(vector: Vec3) -> Vec3 {
    if vector.length_squared() > 1e-24 { vector / vector.length() } else { Vec3::ZERO }
}

/// Another agent within `radius` and in view.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Neighbour {
    /// Its id.
    pub id: u32,
    /// The index of its group in the scene.
    pub group: u32,
    /// From the agent to it, the short way round.
    pub offset: Vec3,
    /// The length of the offset, which may be 0.
    pub distance: f32,
    /// How it moves.
    pub velocity: Vec3,
    /// The size of its body.
    pub radius: f32,
    /// How many agents it stands for: 1, or more in a pile-up, where only a sample is seen.
    pub weight: f32,
    /// Its attributes, as they were before anybody steered in this step.
    pub attributes: Attributes,
}

/// An agent's attributes, by the indices that [`Parameters::attribute`] gives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Attributes(pub(crate) [f32; Self::MAX]);

impl Attributes {
    /// The most that a scene has.
    pub(crate) const MAX: usize = 16;
}

impl Index<usize> for Attributes {
    type Output = f32;

    fn index(&self, index: usize) -> &f32 {
        &self.0[index]
    }
}

impl IndexMut<usize> for Attributes {
    fn index_mut(&mut self, index: usize) -> &mut f32 {
        &mut self.0[index]
    }
}

/// What a target parameter found.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Target {
    /// False when there is nothing to aim at; the rest is then zero.
    pub exists: bool,
    /// From the agent to it, the short way round.
    pub offset: Vec3,
    /// How it moves.
    pub velocity: Vec3,
    /// The way it faces; 0 for a point.
    pub orientation: f32,
}

/// What a behaviour yields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Steering {
    /// An acceleration.
    pub linear: Vec3,
    /// An angular acceleration about z. It counts only if the WGSL `steer` returns a `Steering`.
    pub angular: f32,
}

impl Steering {
    /// As `Steering(linear, angular)` in WGSL.
    pub fn new(linear: Vec3, angular: f32) -> Self {
        Self { linear, angular }
    }
}

impl From<Vec3> for Steering {
    fn from(linear: Vec3) -> Self {
        Self { linear, angular: 0.0 }
    }
}

/// The parameters by name. Asking for one that was not declared, or as another kind, panics.
#[derive(Debug)]
pub struct Parameters<'a> {
    pub(crate) given: Vec<(&'a str, Given)>,
    pub(crate) attribute_names: &'a [String],
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Given {
    Number(f32),
    Vector(Vec3),
    Target(Target),
}

impl Parameters<'_> {
    /// The number of this name.
    #[track_caller]
    pub fn number(&self, name: &str) -> f32 {
        let Some(Given::Number(number)) = self.get(name) else { panic!("no number `{name}`") };
        number
    }

    /// The vector of this name.
    #[track_caller]
    pub fn vector(&self, name: &str) -> Vec3 {
        let Some(Given::Vector(vector)) = self.get(name) else { panic!("no vector `{name}`") };
        vector
    }

    /// The target of this name.
    #[track_caller]
    pub fn target(&self, name: &str) -> Target {
        let Some(Given::Target(target)) = self.get(name) else { panic!("no target `{name}`") };
        target
    }

    /// The index in [`Attributes`] of the scene's attribute of this name.
    #[track_caller]
    pub fn attribute(&self, name: &str) -> usize {
        let index = self.attribute_names.iter().position(|known| known == name);
        index.unwrap_or_else(|| panic!("no attribute `{name}`"))
    }

    fn get(&self, name: &str) -> Option<Given> {
        self.given.iter().find(|(known, _)| *known == name).map(|(_, given)| *given)
    }
}
