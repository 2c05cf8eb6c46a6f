//! Behaviours that move one agent toward, away from or around something.

use super::Needs;
use crate::scene::Target;
use crate::scene::binding::{Binder, Component, MemoryField};
use crate::scene::reading::{Diagnostic, choice, table};

choice! {
    /// How a direction becomes an acceleration.
    pub enum Model {
        /// Change the velocity to full speed in that direction.
        Velocity = "velocity",
        /// Accelerate in that direction, whatever the velocity.
        Acceleration = "acceleration",
    }
}

table! {
    /// Heads for a target at full speed.
    pub struct Seek(
        /// What to head for.
        target: Target,
    ) {
        /// How the direction becomes an acceleration.
        model: Model = Model::Velocity,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
}

impl Needs for Seek {}

table! {
    /// Runs from a target at full speed.
    pub struct Flee(
        /// What to run from.
        target: Target,
    ) {
        /// Acts only within this distance.
        radius: Option<f32> = None => NotNegative,
        /// How the direction becomes an acceleration.
        model: Model = Model::Velocity,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
}

impl Needs for Flee {}

choice! {
    /// The speed by which an agent reckons how long it would take to reach a target.
    pub enum Estimate {
        /// Its present speed.
        Speed = "speed",
        /// Its greatest speed.
        MaxSpeed = "max_speed",
    }
}

table! {
    /// Heads for where a moving target will be.
    pub struct Pursue(
        /// What to catch.
        target: Target,
    ) {
        /// The most seconds to look ahead.
        max_prediction: f32 = 2.0 => NotNegative,
        /// The speed that the distance is divided by.
        estimate: Estimate = Estimate::Speed,
        /// How the direction becomes an acceleration.
        model: Model = Model::Velocity,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
}

impl Needs for Pursue {}

table! {
    /// Runs from where a moving target will be.
    pub struct Evade(
        /// What to run from.
        target: Target,
    ) {
        /// Acts only while the target is within this distance.
        radius: Option<f32> = None => NotNegative,
        /// The most seconds to look ahead.
        max_prediction: f32 = 2.0 => NotNegative,
        /// The speed that the distance is divided by.
        estimate: Estimate = Estimate::Speed,
        /// How the direction becomes an acceleration.
        model: Model = Model::Velocity,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
}

impl Needs for Evade {}

choice! {
    /// How a wanderer follows its point.
    pub enum WanderMode {
        /// Seeks it.
        Seek = "seek",
        /// Turns to face it, and thrusts forward.
        Face = "face",
    }
}

table! {
    /// Follows a point that drifts on a circle ahead (a sphere in a volume).
    pub struct Wander() {
        /// The radius of the circle.
        radius: f32 = 1.0 => NotNegative,
        /// How far ahead its centre is.
        offset: f32 = 4.0 => NotNegative,
        /// The spread of the point's drift after one second, in radians.
        rate: f32 = 2.0 => AngleSize,
        /// How the point is followed.
        mode: WanderMode = WanderMode::Seek,
        /// Seconds in which to reach the wanted velocity or rotation.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { memory_field: MemoryField, course_field: MemoryField }
    bound by bind
}

impl Wander {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.memory_field = binder.reserve_memory("wander", Component::VECTOR)?;
        if binder.motor().handling().is_kinematic() && self.mode == WanderMode::Seek {
            self.course_field = binder.reserve_memory("wander_course", Component::VECTOR)?;
        }
        Ok(())
    }
}

impl Needs for Wander {
    fn turns(&self) -> bool {
        self.mode == WanderMode::Face
    }
}
