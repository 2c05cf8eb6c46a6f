//! The parts of the steering pipeline. Everything is measured from the agent.

pub(super) mod agents;
pub(super) mod course;
pub(super) mod goal;
pub(super) mod obstacles;
pub(super) mod path;
pub(super) mod route;
