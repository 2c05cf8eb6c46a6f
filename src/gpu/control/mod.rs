//! Changing a simulation while it runs. Nothing here polls or waits: a change joins a backlog, which
//! is recorded ahead of whatever the simulation records next.

mod agents;
mod backlog;
mod goals;
mod markers;
mod notes;
mod passes;
mod revise;
mod routes;
mod update;

pub(super) use backlog::Backlog;
#[cfg(test)]
pub(crate) use passes::{Edit, shaders};
pub use update::Update;

use super::Simulation;
use crate::scene::plan::{Plan, routes::GivenGoal};
use crate::scene::{Scene, Vector, reading::Fault, reading::Rule};
use crate::{Error, Gpu};
use glam::Vec3;
use passes::Passes;
use std::collections::BTreeMap;

/// What the host has done to a simulation.
#[derive(Debug)]
pub(crate) struct Control {
    /// As the host gave it; the plan's copy has been resolved.
    pub scene: Scene,
    /// Counts the changes of plan. Each may replace the buffers and textures that hold no agents.
    pub revision: u64,
    /// Whether the scene is known to be just what its text says.
    is_as_written: bool,
    /// The ids that the host has been given.
    spawned: u32,
    /// By id, the goals that need a route which the scene itself does not ask for.
    goals: BTreeMap<u32, GivenGoal>,
    passes: Passes,
}

impl Control {
    pub fn new(gpu: &Gpu, plan: &Plan) -> Result<Self, Error> {
        Ok(Self {
            scene: plan.scene.clone(),
            revision: 0,
            is_as_written: false,
            spawned: 0,
            goals: BTreeMap::new(),
            passes: Passes::new(gpu, plan)?,
        })
    }
}

impl Simulation {
    /// Submits the changes that are waiting, for whoever reads without an encoder.
    pub(super) fn submit_changes(&self) -> Result<(), Error> {
        if self.machine.backlog.is_empty() {
            return self.gpu.health();
        }
        self.gpu.submit(|encoder| self.machine.backlog.record(encoder))
    }
}

/// Holds a vector from the host to the rules for one in a scene.
fn checked(numbers: [f32; 3], has_z: bool, what: impl Fn() -> String) -> Result<Vec3, Error> {
    for number in numbers {
        Rule::Any.check(number).map_err(|fault| refusal(&format!("{}: ", what()), fault))?;
    }
    if numbers[2] != 0.0 && !has_z {
        let cause = format!("{}: z is {}, but the world is a plane", what(), numbers[2]);
        return Err(Error::Argument(cause));
    }
    Ok(Vector(numbers).get())
}

fn refusal(lead: &str, fault: Fault) -> Error {
    let help = fault.help.map_or(String::new(), |help| format!("; {help}"));
    Error::Argument(format!("{lead}{}{help}", fault.cause))
}
