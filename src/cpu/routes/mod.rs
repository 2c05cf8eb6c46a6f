//! Keeping route fields up to date, and following them.

mod crowding;
mod excess;
mod jumps;
mod moving_goals;
mod slot;
mod stage;
mod variant;
mod waypoint;
mod zones;

pub(crate) use jumps::{jump_at_waypoint, jump_under_way, take_jump};
pub(crate) use stage::update_fields;
pub(crate) use waypoint::{RouteStatus, next_waypoint};
