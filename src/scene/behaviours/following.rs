//! Behaviours that follow a path or a flow.

use super::Needs;
use crate::geometry::{FlowField, Polyline};
use crate::scene::binding::Component::{Real, Whole};
use crate::scene::binding::{Binder, Component, MemoryField, Packed};
use crate::scene::reading::{Diagnostic, Within, choice, table};

choice! {
    /// How an agent keeps to a path.
    pub enum PathMode {
        /// Chases a point ahead of the nearest one.
        Chase = "chase",
        /// The same from where it is about to be, and never moving back.
        Predictive = "predictive",
        /// Steers only when it is about to leave a corridor, or is not getting on.
        Corridor = "corridor",
    }
}

/// The memory field of whatever follows a path.
pub(super) const PATH_PROGRESS: &[Component] = &[Real("distance"), Whole("has_started")];

table! {
    /// Travels along a path, and stops at an open end.
    pub struct FollowPath(
        /// The name of the path.
        path: String,
    ) {
        /// How it keeps to the path.
        mode: PathMode = PathMode::Predictive,
        /// Goes from the last point to the first.
        reverse: bool = false,
        /// How far along the path it aims; suited to the agent's limits if left out.
        look_ahead: Option<f32> = None => Positive,
        /// Seconds ahead that its position is predicted; suited to its limits if left out.
        prediction: Option<f32> = None => NotNegative,
        /// Half the width of the corridor.
        radius: f32 = 1.0 => NotNegative,
        /// Within this distance of an open end it wants to stand still.
        target_radius: f32 = 0.01 => NotNegative,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { polyline: Packed<Polyline>, memory_field: MemoryField }
    bound by bind
}

impl FollowPath {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.polyline = binder.path(&self.path, self.reverse).within("path")?;
        self.memory_field = binder.reserve_memory("follow_path", PATH_PROGRESS)?;
        Ok(())
    }
}

impl Needs for FollowPath {}

table! {
    /// Matches the velocity of a flow.
    pub struct FollowFlow(
        /// The name of the flow.
        flow: String,
    ) {
        /// Seconds ahead that its position is predicted; `time_to_target` if left out.
        prediction: Option<f32> = None => NotNegative,
        /// Seconds in which to match the flow.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { field: Packed<FlowField> }
    bound by bind
}

impl FollowFlow {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.field = binder.flow(&self.flow).within("flow")?;
        Ok(())
    }
}

impl Needs for FollowFlow {}
