//! Finding the way round whatever is solid.

use super::Needs;
use crate::scene::binding::{Binder, Route};
use crate::scene::reading::{Diagnostic, table};
use crate::scene::{Target, Vector};

table! {
    /// Takes the shortest route to a target, or to the nearest of several exits, and stops there.
    pub struct Navigate() {
        /// Where to go.
        target: Option<Target> = None,
        /// Instead, places of which it goes to the one with the shortest route.
        exits: Option<Vec<Vector>> = None => Place,
        /// Within this distance it only brakes.
        target_radius: f32 = 0.01 => NotNegative,
        /// Within this distance it slows down; the braking distance if left out.
        slow_radius: Option<f32> = None => NotNegative,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { route: Route }
    bound by bind
}

impl Navigate {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.route = binder.route(&self.target, &self.exits)?;
        binder.expect_arrivals();
        Ok(())
    }
}

impl Needs for Navigate {}

table! {
    /// How routes are worked out.
    pub struct Routing() {
        /// The distance between nodes; suited to the map and the agents' radii if left out.
        cell_size: Option<f32> = None => Positive,
        /// The most memory that routes may take, in MiB.
        memory: f32 = 256.0 => Between(0.01, 4096.0),
    }
}
