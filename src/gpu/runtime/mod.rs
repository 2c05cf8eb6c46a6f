//! Runs a program of buffers and passes on a device. It knows nothing of scenes.

#[cfg(not(target_arch = "wasm32"))]
mod adapters;
mod batch_size;
mod binding;
mod device;
mod executor;
mod handles;
mod pending;
mod pipelines;
mod program;
mod recent;
mod resources;
mod revise;
mod traffic;
mod waiting;

pub(crate) use batch_size::BatchSize;
pub(crate) use binding::{AgentPass, BoundPass, Variables};
pub use device::Gpu;
pub(crate) use executor::Executor;
pub(crate) use handles::{Handle, Indirect, OnDemand, Storage, Texture, Uniform};
pub(crate) use pending::filled;
pub(crate) use pipelines::{compute_pipeline, upload};
pub(crate) use program::{
    Kernel, LightSteps, Op, Pass, Program, ShaderId, TEXELS_IN_A_ROW, Usage, WORKGROUP, Workgroups,
    dispatch_shape, row_width,
};
#[cfg(test)]
pub(crate) use {executor::PASSES_BEGUN, pipelines::UPLOADS, resources::CREATED};
