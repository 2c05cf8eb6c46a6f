//! Reciprocal collision avoidance.

mod orca;
mod solve;
mod walls;

pub(super) use orca::avoid;
