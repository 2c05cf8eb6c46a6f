//! Live changes, as far as both back ends share them: the host's values are checked, and become
//! edits and revised plans. A back end only carries those out.

mod agents;
mod attributes;
mod checks;
mod edit;
mod goals;
mod markers;
mod snapshots;
mod update;

pub(crate) use agents::{remove, set_agents, spawn};
pub(crate) use attributes::set_attribute;
pub(crate) use edit::{Edit, EditKind};
pub(crate) use goals::set_goals;
pub(crate) use markers::set_marker;
pub(crate) use snapshots::{resume_host_state, save_host_state};
pub use update::Update;
pub(crate) use update::update;

use super::{Plan, routes::GivenGoal};
use crate::{Error, Scene};
use glam::Vec4;
use std::collections::BTreeMap;

/// What the host has done to a simulation.
#[derive(Clone, Debug)]
pub(crate) struct HostState {
    /// The scene as the host gave it. The plan's copy has its names bound.
    pub scene: Scene,
    /// How many ids the host has been given.
    spawned: u32,
    /// By id, the goals that need a route which the scene itself does not ask for.
    goals: BTreeMap<u32, GivenGoal>,
}

impl HostState {
    pub fn new(scene: &Scene) -> Self {
        Self { scene: scene.clone(), spawned: 0, goals: BTreeMap::new() }
    }
}

/// A running simulation, as live changes need it.
pub(crate) trait Controlled {
    /// What the back end makes of a plan before it switches to it.
    type Prepared;

    fn plan(&self) -> &Plan;
    fn host(&self) -> &HostState;
    fn host_mut(&mut self) -> &mut HostState;

    /// The steps done, as shaders count them.
    fn step_number(&self) -> u32;

    /// Makes a change to the plan's markers or schedules.
    fn change_plan(&mut self, change: impl FnOnce(&mut Plan)) -> Result<(), Error>;

    /// Refuses a plan that the back end cannot run.
    fn check(_plan: &Plan) -> Result<(), Error> {
        Ok(())
    }

    fn prepare(plan: &Plan) -> Self::Prepared;

    /// Goes on with a plan of the same structure. Returns whether a route that agents may be
    /// following has changed.
    fn switch_to(&mut self, plan: Plan, prepared: Self::Prepared) -> Result<bool, Error>;

    /// There is at least one edit, and their ids rise. `memory` is that of new agents.
    fn apply(&mut self, kind: EditKind, edits: &[Edit], memory: &[Vec4]) -> Result<(), Error>;

    /// Moves agents out of anything solid. With `forget_routes`, they choose their waypoints anew.
    fn refit(&mut self, forget_routes: bool) -> Result<(), Error>;
}
