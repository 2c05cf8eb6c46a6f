//! Getting agents and events to a host program without waiting for the GPU.

mod instances;
mod pending;
mod reading;

pub use instances::{Instance, Instances, UpAxis};
pub use pending::Pending;

/// The shaders of both passes, for the test that translates every shader.
#[cfg(test)]
pub(crate) fn shaders(plan: &crate::compile::Plan) -> [super::codegen::Shader; 2] {
    [instances::shader(plan, UpAxis::Y), reading::shader(plan)]
}
