//! The GPU back end: a plan becomes a [`program`] of buffers and passes, which then runs on a device.

mod avoidance;
mod ballistics;
pub(crate) mod binding;
pub(crate) mod control;
mod device;
mod events;
pub(crate) mod export;
mod formations;
mod glue;
pub(crate) mod layout;
pub(crate) mod machine;
mod moving;
pub(crate) mod obstacles;
mod pace;
mod population;
pub(crate) mod program;
pub(crate) mod resources;
pub(crate) mod routes;
pub(crate) mod shader;
mod simulation;
mod snapshots;
pub(crate) mod sorting;
pub(crate) mod stages;
mod survey;
mod timing;
mod traffic;

pub use control::Update;
pub use device::Gpu;
pub use routes::Router;
pub use simulation::Simulation;
pub use timing::StageTime;
