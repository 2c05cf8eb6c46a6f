//! Finding the way round whatever is solid.

use super::Needs;
use crate::scene::binding::{Binder, Route};
use crate::scene::reading::{Diagnostic, choice, table};
use crate::scene::{Target, Vector};

choice! {
    /// What an agent does if its goal is inside something solid, or cut off.
    pub enum IfBlocked {
        /// It brakes, is reported, and waits for a route.
        Wait = "wait",
        /// It goes to the nearest place that it can reach, and arrives there.
        Nearest = "nearest",
    }
}

table! {
    /// Takes the shortest route to a target, or to the nearest of several exits, and stops there.
    pub struct Navigate() {
        /// Where to go.
        target: Option<Target> = None,
        /// Instead, places of which it goes to the one with the shortest route.
        exits: Option<Vec<Vector>> = None => Place,
        /// What to do if no route leads to the goal.
        if_blocked: IfBlocked = IfBlocked::Wait,
        /// Within this distance it only brakes.
        target_radius: f32 = 0.01 => NotNegative,
        /// Within this distance it slows down; the braking distance if left out.
        slow_radius: Option<f32> = None => NotNegative,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { route: Route }
    host only { if_blocked }
    bound by bind
}

impl Navigate {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.route = binder.route(&self.target, &self.exits, self.if_blocked, true)?;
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
        /// Whether slow, dense crowds make a way longer.
        congestion: bool = false,
        /// Whether routes avoid ledges and pits, take jumps and weigh zones.
        terrain: bool = false,
    }
}
