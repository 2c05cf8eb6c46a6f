//! Collision avoidance: what corrects a velocity after steering has chosen it.

use super::reading::{Diagnostic, table, tagged};
use super::{Group, Scene, binding::Binder};

tagged! {
    /// What corrects an agent's velocity so that it hits nobody.
    pub enum Avoidance as "avoidance" {
        orca: Orca(Orca),
        pedestrian: Pedestrian(Pedestrian),
    }
}

table! {
    /// Optimal reciprocal collision avoidance, in a plane.
    pub struct Orca() {
        /// Agents nearer than this are considered; if left out, it follows size and speed.
        radius: Option<f32> = None => Positive,
        /// Of those, only so many of the nearest.
        max_neighbours: u32 = 10 => Between(1.0, Orca::MAX_NEIGHBOURS as f32),
        /// Seconds for which a velocity must be free of collisions with agents.
        time_horizon: f32 = 2.0 => Positive,
        /// The same for obstacles.
        obstacle_time_horizon: f32 = 0.25 => Positive,
        /// From 0 to 1. The higher of two agents yields less, and one with 1 not at all.
        priority: f32 = 0.5 => Between(0.0, 1.0),
        /// The most speed that steering may ask for. The rest of `max_speed` is kept for dodging.
        preferred_speed: Option<f32> = None => NotNegative,
        /// Whether agents settle, give way and stay solid. Off, it is plain ORCA.
        break_symmetry: bool = true,
    }
    bound by bind
}

table! {
    /// Walking as people do in a crowd, in a plane.
    pub struct Pedestrian() {
        /// Seconds that a person keeps behind the one ahead.
        time_gap: f32 = 1.1 => Between(0.05, 10.0),
        /// The share of their two radii by which people who walk may be closer than touching.
        squeeze: f32 = 0.25 => Between(0.0, 0.5),
        /// From 0 to 1. Where one of two must give way, the lower does, and one with 1 never.
        priority: f32 = 0.5 => Between(0.0, 1.0),
    }
    bound by bind
}

impl Scene {
    /// Whether any group's avoidance is more than plain ORCA.
    pub(crate) fn has_crowds(&self) -> bool {
        let mut kinds = self.group.iter().flat_map(|group| &group.avoidance);
        kinds.any(|kind| !matches!(kind, Avoidance::Orca(Orca { break_symmetry: false, .. })))
    }

    pub(crate) fn has_pedestrians(&self) -> bool {
        self.group.iter().any(Group::is_pedestrian)
    }
}

impl Orca {
    /// The most that `max_neighbours` can be. It sizes the CPU's lists.
    pub(crate) const MAX_NEIGHBOURS: usize = 32;

    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        require_a_plane("ORCA works", binder)
    }
}

impl Pedestrian {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        require_a_plane("pedestrians walk", binder)
    }
}

fn require_a_plane(subject: &str, binder: &dyn Binder) -> Result<(), Diagnostic> {
    if binder.is_volume() {
        let cause = format!("{subject} only in a plane, and the world is a volume");
        let help = "in a volume, steer with `avoid_agents` or `separation`";
        return Err(Diagnostic::new(cause).help(help));
    }
    Ok(())
}
