//! Steering behaviours for millions of agents, on any GPU.
//!
//! A [`Scene`] says who the agents are and how they steer. A [`Simulation`] compiles it to WGSL and
//! steps it on a [`Gpu`]; a [`CpuSimulation`] does the same work without one, and [`verify`] holds
//! the two against each other.
//!
//! ```
//! use throng::{Gpu, Scene, Simulation};
//!
//! let scene = Scene::bundled("flock")?.scaled(1000)?;
//! let mut simulation = Simulation::new(&Gpu::new(None)?, &scene)?;
//! simulation.step(60)?;
//! assert_eq!(simulation.agents()?.len(), 1000);
//! # Ok::<(), throng::Error>(())
//! ```

mod agent;
pub mod ballistics;
mod cpu;
mod error;
mod event;
pub mod formats;
mod gpu;
pub mod inspect;
mod overlaps;
mod random;
pub mod render;
pub mod scene;
mod verify;

#[cfg(test)]
mod tests;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use agent::{Agent, Counters};
pub use cpu::CpuSimulation;
pub use error::Error;
pub use event::{Event, EventKind};
pub use formats::snapshot::Snapshot;
pub use gpu::export::{Instance, Instances, Pending, UpAxis};
pub use gpu::{Gpu, Router, Simulation, StageTime, Update};
pub use scene::Scene;
pub use verify::{Mismatch, Verdict, verify};
/// The wgpu whose types appear in this API.
pub use wgpu;
