//! Behaviours that follow a path or a flow.

use super::Needs;
use crate::scene::plan::guides::{Field, Polyline};
use crate::scene::plan::{Resolver, Slot};
use crate::scene::reading::{Fault, choice, table};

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
    derived { polyline: Polyline, slot: Slot }
    checked by bind
}

impl FollowPath {
    fn bind(&mut self, resolver: &mut Resolver) -> Result<(), Fault> {
        let polyline = resolver.guides.use_path(&self.path, self.reverse);
        self.polyline = polyline.map_err(|fault| fault.at("path"))?;
        self.slot = resolver.reserve_slot()?;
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
    derived { field: Field }
    checked by bind
}

impl FollowFlow {
    fn bind(&mut self, resolver: &mut Resolver) -> Result<(), Fault> {
        self.field = resolver.guides.use_flow(&self.flow).map_err(|fault| fault.at("flow"))?;
        Ok(())
    }
}

impl Needs for FollowFlow {}
