//! The GPU back end. `codegen` turns a plan into WGSL, `runtime` runs programs of buffers and
//! passes on a device, and `passes` builds such a program from a plan. The rest is [`Simulation`].

mod capacity;
pub(crate) mod codegen;
pub(crate) mod control;
mod events;
pub(crate) mod export;
pub(crate) mod listing;
pub(crate) mod passes;
mod route_state;
mod router;
mod routing;
pub(crate) mod runtime;
mod simulation;
mod snapshots;
mod start;
mod starting;
mod state;
mod timing;

pub use router::Router;
pub use runtime::Gpu;
pub use simulation::Simulation;
pub use starting::Starting;
pub use timing::TimedStep;
