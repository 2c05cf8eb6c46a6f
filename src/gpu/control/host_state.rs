//! What a simulation remembers of its host's changes.

use super::passes::Passes;
use crate::compile::{Plan, routes::GivenGoal};
use crate::{Error, Gpu, Scene};
use std::collections::BTreeMap;

/// What the host has done to a simulation.
#[derive(Debug)]
pub(crate) struct Control {
    /// The scene as the host gave it. The plan's copy has its names bound.
    pub scene: Scene,
    /// Counts the changes of plan. Each may replace the buffers and textures that hold no agents.
    pub revision: u64,
    /// How many ids the host has been given.
    pub(super) spawned: u32,
    /// By id, the goals that need a route which the scene itself does not ask for.
    pub(super) goals: BTreeMap<u32, GivenGoal>,
    pub(super) passes: Passes,
}

impl Control {
    pub fn new(gpu: &Gpu, plan: &Plan) -> Result<Self, Error> {
        Ok(Self {
            scene: plan.scene.clone(),
            revision: 0,
            spawned: 0,
            goals: BTreeMap::new(),
            passes: Passes::new(gpu, plan)?,
        })
    }
}
