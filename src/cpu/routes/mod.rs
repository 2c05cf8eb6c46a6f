//! Keeping route fields up to date, and following them.

mod crowding;
mod excess;
mod moving_goals;
mod slot;
mod stage;
mod waypoint;

pub(crate) use stage::update_fields;
pub(crate) use waypoint::{RouteStatus, next_waypoint};
