//! Tracking moving goals, and following route fields.

mod moving_goals;
mod waypoint;

pub(crate) use moving_goals::update_goal_nodes;
pub(crate) use waypoint::{RouteStatus, next_waypoint};
