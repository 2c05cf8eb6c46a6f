//! Applying the numbers of another scene to a running simulation.

use super::{Controlled, Edit, EditKind, edit};
use crate::compile::Plan;
use crate::{Error, Scene};

/// The outcome of a change to a running scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the change may not have been made"]
pub enum Update {
    /// The next step runs with the new numbers.
    Live,
    /// Nothing has changed: the scene has other shaders or other agents, and needs a new
    /// simulation.
    NeedsRestart,
}

/// `has_same_structure` says whether the simulation's shaders can run a plan.
pub(crate) fn update<S: Controlled>(
    simulation: &mut S,
    scene: &Scene,
    has_same_structure: impl FnOnce(&S, &Plan, &S::Prepared) -> bool,
) -> Result<Update, Error> {
    let Some(mut plan) = simulation.plan().revised(scene, simulation.step_number())? else {
        return Ok(Update::NeedsRestart);
    };
    for (index, (name, _)) in plan.targets.markers.clone().iter().enumerate() {
        let present = simulation.plan().targets.markers.iter().find(|(known, _)| known == name);
        if let Some((_, at)) = present
            && scene.marker.get(name) == simulation.host().scene.marker.get(name)
        {
            plan.targets.markers[index].1 = *at;
        }
    }
    let moved = plan.goals_moved_since(simulation.plan());
    let mut given = simulation.host().goals.clone();
    given.retain(|_, goal| moved.iter().all(|(group, _)| goal.group != Some(*group)));
    if let Some(routes) = &plan.routes {
        let earlier = simulation.plan().routes.iter().flat_map(|old| routes.host_fields_of(old));
        let all = routes.with_goals(&plan, given.values(), earlier.collect());
        plan.routes =
            Some(all.map_err(|diagnostic| scene.explain(diagnostic.at("routes")))?.into());
    }
    S::check(&plan)?;
    let prepared = S::prepare(&plan);
    if !has_same_structure(simulation, &plan, &prepared) {
        return Ok(Update::NeedsRestart);
    }

    let goals =
        Vec::from_iter(moved.into_iter().map(|(group, goal)| Edit::place(group as u32, goal)));
    let is_reshaped = !plan.has_same_space(simulation.plan());
    let is_rerouted = simulation.switch_to(plan, prepared)?;
    simulation.host_mut().scene = scene.clone();
    simulation.host_mut().goals = given;
    edit::edit(simulation, EditKind::SetGroupGoals, goals, &[])?;
    if (is_reshaped || is_rerouted) && simulation.plan().has_detours() {
        simulation.refit(is_rerouted)?;
    }
    Ok(Update::Live)
}
