//! What a simulation keeps for live changes.

use super::passes::Passes;
use crate::compile::{Plan, control::HostState};
use crate::{Error, Gpu};

#[derive(Debug)]
pub(crate) struct Control {
    pub host: HostState,
    /// Counts the changes of plan. Each may replace the buffers and textures that hold no agents.
    pub revision: u64,
    pub(super) passes: Passes,
}

impl Control {
    pub fn new(gpu: &Gpu, plan: &Plan) -> Result<Self, Error> {
        Ok(Self { host: HostState::new(&plan.scene), revision: 0, passes: Passes::new(gpu, plan)? })
    }
}
