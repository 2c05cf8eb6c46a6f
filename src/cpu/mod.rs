//! The CPU back end. Each file is the twin of the shader of the same name.

mod avoidance;
pub(crate) mod ballistics;
mod behaviours;
pub(crate) mod bin;
mod formations;
mod guides;
mod inspection;
mod integrate;
mod motors;
mod pipeline;
pub(crate) mod population;
pub(crate) mod routes;
pub(crate) mod shared;
mod simulation;
pub(crate) mod steer;
pub(crate) mod step;
mod survey;
mod targets;

pub(crate) use inspection::inspect;
pub use simulation::CpuSimulation;
