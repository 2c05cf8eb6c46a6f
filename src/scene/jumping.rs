//! Ground at different heights in a plane, and the places where agents jump.

use super::reading::{Diagnostic, table, tagged};
use super::{BoxRegion, Vector};

table! {
    /// A rectangle of ground that is raised, or sunk. Where two overlap, the later one counts.
    pub struct Platform(
        /// The low corner.
        min: Vector => Place,
        /// The high corner.
        max: Vector => Place,
        /// The z of its surface; below zero it is a pit.
        height: f32,
    ) {}
    checked by check
}

impl Platform {
    fn check(&self) -> Result<(), Diagnostic> {
        BoxRegion::new(self.min, self.max).check()
    }
}

tagged! {
    /// A place to jump, which the `jump` behaviour names.
    pub enum JumpSite as "kind of jump" {
        point: Point(JumpPoint),
        pad: Pad(JumpPad),
        hole: Hole(HoleFiller),
    }
}

table! {
    /// A take-off point with the least velocity that clears the gap.
    pub struct JumpPoint(
        /// Where to leave the ground.
        takeoff: Vector => Place,
        /// The direction of the jump, and the least speed along it.
        min_velocity: Vector,
    ) {
        /// The upward speed at take-off.
        vertical_speed: f32 = 5.0 => NotNegative,
        /// How near the point the take-off must be.
        takeoff_radius: f32 = 0.25 => Positive,
    }
}

table! {
    /// A take-off point and a landing pad, from which the run-up velocity is worked out.
    pub struct JumpPad(
        /// Where to leave the ground.
        takeoff: Vector => Place,
        /// The middle of the pad.
        landing: Vector => Place,
    ) {
        /// The upward speed at take-off.
        vertical_speed: f32 = 5.0 => NotNegative,
        /// How near the point the take-off must be.
        takeoff_radius: f32 = 0.25 => Positive,
        /// The size of the pad.
        landing_radius: f32 = 0.5 => Positive,
    }
}

table! {
    /// An area that agents run at with full speed, and jump on entering.
    pub struct HoleFiller(
        /// The low corner.
        min: Vector => Place,
        /// The high corner.
        max: Vector => Place,
    ) {
        /// The upward speed at take-off.
        vertical_speed: f32 = 5.0 => NotNegative,
    }
    checked by check
}

impl HoleFiller {
    fn check(&self) -> Result<(), Diagnostic> {
        BoxRegion::new(self.min, self.max).check()
    }
}
