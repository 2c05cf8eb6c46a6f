//! Behaviours that react to obstacles and borders.

use super::Needs;
use crate::scene::binding::Component::Real;
use crate::scene::binding::{Binder, MemoryField};
use crate::scene::reading::{Diagnostic, choice, table};
use crate::scene::{Region, Target};

choice! {
    /// How an agent probes for obstacles ahead.
    pub enum Probe {
        /// The volume that its body would sweep.
        Swept = "swept",
        /// One ray.
        Ray = "ray",
        /// A ray, and shorter ones at an angle to it.
        Whiskers = "whiskers",
        /// A ray, and one along each flank.
        Parallel = "parallel",
        /// Rays that spread after hits, and close again.
        Fan = "fan",
        /// Points ahead; meant for round obstacles.
        Point = "point",
    }
}

table! {
    /// Probes ahead and, at the nearest hit, seeks a point out along the surface's normal.
    pub struct AvoidObstacles() {
        /// How it probes ahead.
        probe: Probe = Probe::Swept,
        /// Seconds of travel that the probe covers; 0.75, or the time to stop if that is longer.
        look_ahead: Option<f32> = None => NotNegative,
        /// The probe's length at a crawl; two radii if left out.
        min_length: Option<f32> = None => NotNegative,
        /// Room to leave beside the body; a quarter of its radius if left out.
        margin: Option<f32> = None => NotNegative,
        /// How far out from the hit the sought point is; half the probe's length if left out.
        distance: Option<f32> = None => NotNegative,
        /// Between the middle ray and a whisker, or the side of the fan at its widest.
        angle: f32 = 35f32.to_radians() => Arc,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { memory_field: MemoryField }
    bound by bind
}

impl AvoidObstacles {
    pub(crate) fn turns_out_of_corners(&self) -> bool {
        matches!(self.probe, Probe::Swept | Probe::Fan)
    }

    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        if self.turns_out_of_corners() {
            let components = &[Real("turn_x"), Real("turn_y"), Real("turn_z"), Real("opening")];
            self.memory_field = binder.reserve_memory("avoid_obstacles", components)?;
        }
        Ok(())
    }
}

impl Needs for AvoidObstacles {}

table! {
    /// Arrives at the nearest spot that has an obstacle between it and a threat.
    pub struct Hide(
        /// What to hide from.
        target: Target,
    ) {
        /// Obstacles within this distance are considered. With none, the agent flees.
        range: f32 = 20.0 => NotNegative,
        /// The room between the body and its cover.
        distance: f32 = 0.5 => NotNegative,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
}

impl Needs for Hide {}

choice! {
    /// The side of the agent that a wall is kept on.
    pub enum WallSide {
        /// Whichever it is on now.
        Either = "either",
        /// Its left.
        Left = "left",
        /// Its right.
        Right = "right",
    }
}

table! {
    /// Travels along the nearest obstacle at a set distance. Only in a plane.
    pub struct FollowWall() {
        /// The room between the body and the wall.
        distance: f32 = 1.0 => NotNegative,
        /// The side of the agent that the wall is kept on.
        side: WallSide = WallSide::Either,
        /// How much further away than `distance` a wall is still noticed.
        range: f32 = 10.0 => NotNegative,
        /// Seconds of travel at full speed by which corners are foreseen.
        look_ahead: f32 = 0.3 => Positive,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound by bind
}

impl FollowWall {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        if binder.is_volume() {
            let diagnostic =
                Diagnostic::new("`follow_wall` works only in a plane, but the world is a volume");
            return Err(diagnostic.help("use `avoid_obstacles`, or give `world.size` two numbers"));
        }
        Ok(())
    }
}

impl Needs for FollowWall {}

table! {
    /// Turns back before leaving a region, and returns to it from outside.
    pub struct Contain() {
        /// Where to stay; the world if left out. In a volume, a disc or ring is an upright column.
        region: Option<Region> = None,
        /// Seconds by which the border is foreseen; 0.75, or the time to stop if that is longer.
        look_ahead: Option<f32> = None => NotNegative,
        /// Room to leave between the body and the border.
        margin: f32 = 0.0 => NotNegative,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { shape: u32 }
    bound by bind
}

impl Contain {
    /// The numbers match the constants in `shaders/behaviours/contain.wgsl`.
    fn bind(&mut self, _: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.shape = match self.region {
            None => 0,
            Some(Region::Box(_)) => 1,
            Some(Region::Ball(_)) => 2,
            Some(Region::Disc(_)) => 3,
            Some(Region::Ring(_)) => 4,
        };
        Ok(())
    }
}

impl Needs for Contain {}
