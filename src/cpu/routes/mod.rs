//! Route fields by Dijkstra's method, and following them.

pub(crate) mod solve;
mod watch;
mod waypoint;

pub(crate) use watch::watch_goals;
pub(crate) use waypoint::{Standing, next_waypoint};
