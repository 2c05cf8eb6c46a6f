//! Giving agents new goals.

use super::checks::{argument_error, check_ids, checked};
use super::{Controlled, Edit, EditKind, edit};
use crate::Error;
use crate::compile::AgentField;
use crate::compile::routes::{Field, GivenGoal};
use std::collections::BTreeMap;

pub(crate) fn set_goals(
    simulation: &mut impl Controlled,
    goals: &[(u32, [f32; 3])],
) -> Result<(), Error> {
    if !simulation.plan().memory.has(AgentField::Goal) {
        let cause = "the scene's agents have no goals; give a behaviour `target = \"goal\"`";
        return Err(Error::Argument(cause.into()));
    }
    check_ids(simulation, goals.iter().map(|(id, _)| *id))?;
    let edit = |&(id, goal): &(u32, _)| {
        let goal =
            checked(goal, simulation.plan().space.volume, || format!("the goal of agent {id}"))?;
        Ok(Edit::place(id, goal))
    };
    let edits = goals.iter().map(edit).collect::<Result<Vec<_>, Error>>()?;
    ensure_routes(
        simulation,
        edits
            .iter()
            .map(|edit| {
                let group = simulation.plan().census.group_at_the_start(edit.id);
                (edit.id, GivenGoal { group, place: edit.position })
            })
            .collect(),
    )?;
    edit::edit(simulation, EditKind::SetGoals, edits, &[])
}

/// Makes sure that there are routes to these agents' new goals. After an error nothing has
/// changed.
pub(super) fn ensure_routes(
    simulation: &mut impl Controlled,
    goals: Vec<(u32, GivenGoal)>,
) -> Result<(), Error> {
    let Some(routes) =
        simulation.plan().routes.as_ref().filter(|routes| routes.lead_to_goals(simulation.plan()))
    else {
        return Ok(());
    };
    let mut all = simulation.host().goals.clone();
    all.extend(goals);
    all.retain(|_, goal| !routes.expects(goal));
    reroute(simulation, all, routes.host_fields_of(routes).collect())
}

/// Replaces the host's goals with `goals`, and fits their route fields in among the `earlier`
/// ones.
pub(super) fn reroute<S: Controlled>(
    simulation: &mut S,
    goals: BTreeMap<u32, GivenGoal>,
    earlier: Vec<Field>,
) -> Result<(), Error> {
    let Some(old) = &simulation.plan().routes else { return Ok(()) };
    let routes = old.with_goals(simulation.plan(), goals.values(), earlier);
    let routes =
        routes.map_err(|diagnostic| argument_error("no room for these goals: ", diagnostic))?;
    if routes.table != old.table || routes.fields != old.fields {
        let mut plan = simulation.plan().clone();
        plan.routes = Some(routes.into());
        let prepared = S::prepare(&plan);
        simulation.switch_to(plan, prepared)?;
    }
    simulation.host_mut().goals = goals;
    Ok(())
}
