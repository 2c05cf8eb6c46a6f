//! Behaviours that react to where projectiles will land.

use super::Needs;
use crate::scene::reading::table;

table! {
    /// Runs to where a projectile will land: the nearest spot that it can reach in time.
    pub struct Catch() {
        /// Spots nearer than this are considered.
        radius: f32 = 15.0 => Positive,
        /// Within this of the spot it brakes to rest.
        target_radius: f32 = 0.05 => NotNegative,
        /// Within this it slows down; its braking distance if left out.
        slow_radius: Option<f32> = None => NotNegative,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
}

impl Needs for Catch {}

table! {
    /// Runs from where projectiles will land, most from the nearest and soonest.
    pub struct Dodge() {
        /// Spots nearer than this are a threat.
        radius: f32 = 3.0 => Positive,
        /// Those that are more seconds ahead than this are ignored.
        time_horizon: f32 = 3.0 => NotNegative,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
}

impl Needs for Dodge {}
