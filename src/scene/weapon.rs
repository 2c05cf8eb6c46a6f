//! What a group shoots with.

use super::Target;
use super::binding::Component::Real;
use super::binding::{Binder, MemoryField};
use super::reading::{Diagnostic, choice, table};

choice! {
    /// Which of the two paths to a target a shot takes.
    pub enum Trajectory {
        /// The flat and quick one.
        Low = "low",
        /// The lob.
        High = "high",
    }
}

table! {
    /// Fires projectiles at a target, as often as it can.
    pub struct Weapon(
        /// What it aims at. A point may have any z, even in a plane.
        target: Target => ElevatedPlace,
        /// The speed at which a projectile leaves. The shooter's own velocity is not added.
        muzzle_speed: f32 => Positive,
    ) {
        /// Which of the two paths a shot takes.
        arc: Trajectory = Trajectory::Low,
        /// Seconds between shots; at least a step.
        reload: f32 = 1.0 => NotNegative,
        /// Whether it aims where a moving target will be.
        lead: bool = true,
        /// A projectile is slowed by this times its speed.
        drag: f32 = 0.0 => Between(0.0, 1e3),
        /// And by this times the square of its speed.
        quadratic_drag: f32 = 0.0 => Between(0.0, 1e3),
        /// How far above the agent's centre a shot starts.
        muzzle_height: f32 = 0.0 => NotNegative,
        /// The size of a projectile.
        radius: f32 = 0.1 => NotNegative,
        /// The names of the groups that it can hit. If left out: all others, and its own too if it
        /// aims at one agent or at a member of its own.
        groups: Option<Vec<String>> = None,
        /// Seconds after which a projectile that is still flying vanishes.
        lifetime: f32 = 300.0 => Positive,
        /// The most that one agent has in flight; if left out, what the longest flight needs.
        max_projectiles: Option<u32> = None => Between(1.0, 1024.0),
    }
    bound { timer_field: MemoryField }
    bound by bind
}

impl Weapon {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        if self.groups.as_ref().is_some_and(|names| !names.is_empty()) {
            binder.group_mask(&self.groups, 0)?;
        }
        self.timer_field = binder.reserve_memory("weapon_timer", &[Real("steps_left")])?;
        Ok(())
    }
}
