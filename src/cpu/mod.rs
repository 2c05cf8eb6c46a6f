//! The CPU back end. A file with the name of a shader is that shader's twin.

mod avoidance;
pub(crate) mod ballistics;
mod batches;
mod behaviours;
pub(crate) mod bin;
mod control;
mod crowd;
mod formations;
mod guides;
mod inspection;
mod integrate;
mod lanes;
mod motors;
mod pipeline;
pub(crate) mod population;
pub(crate) mod refit;
pub(crate) mod routes;
pub(crate) mod shared;
mod simulation;
pub(crate) mod steer;
pub(crate) mod step;
mod survey;
mod targets;

pub(crate) use inspection::inspect;
pub use simulation::CpuSimulation;
