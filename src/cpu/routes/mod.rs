//! Watching moving goals, and following route fields.

mod watch;
mod waypoint;

pub(crate) use watch::watch_goals;
pub(crate) use waypoint::{Standing, next_waypoint};
