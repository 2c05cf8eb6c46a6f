//! Applying the numbers of another scene to a running simulation.

use super::passes::{Edit, Pass};
use crate::compile::Plan;
use crate::gpu::runtime::Program;
use crate::gpu::{Simulation, capacity::check_fit, passes};
use crate::{Error, Scene};

/// The outcome of a change to a running scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the change may not have been made"]
pub enum Update {
    /// The next step runs with the new numbers.
    Live,
    /// Nothing has changed: the scene has other shaders or other agents, and needs a new
    /// [`Simulation`].
    NeedsRestart,
}

impl Simulation {
    /// The scene that is running, with every live change so far.
    pub fn scene(&self) -> &Scene {
        &self.control.scene
    }

    /// Continues with the same agents in `scene`, if it differs from the running scene only in its
    /// numbers. This builds no pipeline and does not wait. After an error, the old scene runs on.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] if the scene is wrong, or larger than the device can hold.
    pub fn update(&mut self, scene: &Scene) -> Result<Update, Error> {
        let Some(mut plan) = self.plan.revised(scene, self.steps_done as u32)? else {
            return Ok(Update::NeedsRestart);
        };
        for (index, (name, _)) in plan.targets.markers.clone().iter().enumerate() {
            let present = self.plan.targets.markers.iter().find(|(known, _)| known == name);
            if let Some((_, at)) = present
                && scene.marker.get(name) == self.control.scene.marker.get(name)
            {
                plan.targets.markers[index].1 = *at;
            }
        }
        let moved = plan.goals_moved_since(&self.plan);
        let mut given = self.control.goals.clone();
        given.retain(|_, goal| moved.iter().all(|(group, _)| goal.group != Some(*group)));
        if let Some(routes) = &plan.routes {
            let earlier = self.plan.routes.iter().flat_map(|old| routes.host_fields_of(old));
            let all = routes.with_goals(&plan, given.values(), earlier.collect());
            plan.routes =
                Some(all.map_err(|diagnostic| scene.explain(diagnostic.at("routes")))?.into());
        }
        let program = passes::build(&plan);
        if !self.executor.program.has_same_structure(&program) {
            return Ok(Update::NeedsRestart);
        }

        let goals =
            Vec::from_iter(moved.into_iter().map(|(group, goal)| Edit::place(group as u32, goal)));
        let is_reshaped = !plan.has_same_space(&self.plan);
        let is_rerouted = self.switch_to(plan, program)?;
        self.control.scene = scene.clone();
        self.control.goals = given;
        self.edit(Pass::SetGroupGoals, &goals, &[])?;
        if (is_reshaped || is_rerouted) && !self.plan.obstacles.is_empty() {
            self.refit(is_rerouted)?;
        }
        Ok(Update::Live)
    }

    /// Like [`Self::update`] with one key changed, as [`Scene::set`] changes it.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] for a wrong key or value.
    pub fn set(&mut self, setting: &str) -> Result<Update, Error> {
        self.update(&self.control.scene.with_setting(setting)?)
    }

    /// Switches to a plan whose program has the same structure as the current one. Returns whether
    /// a route that agents may be following has changed.
    pub(super) fn switch_to(&mut self, plan: Plan, program: Program) -> Result<bool, Error> {
        check_fit(&self.gpu, &plan, &program)?;
        self.control.revision += 1;
        let old = std::mem::replace(&mut self.plan, plan);
        self.gpu.clone().guarded(|| {
            self.executor.revise(&self.gpu, program);
            old.routes.is_some_and(|old| self.update_route_fields(&old))
        })
    }
}
