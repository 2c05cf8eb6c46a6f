//! Giving agents new goals.

use super::checks::{argument_error, checked};
use super::passes::{Edit, Pass};
use crate::Error;
use crate::compile::AgentField;
use crate::compile::routes::{Field, GivenGoal};
use crate::gpu::{Simulation, passes};
use std::collections::BTreeMap;

impl Simulation {
    /// Sets what `target = "goal"` means for each of these agents, by id. If they navigate, the new
    /// route fields are solved on the CPU, by the calling thread and its rayon pool.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] for an id that was never given out, a bad point, a scene with no goals,
    /// or more fields than `routes.memory` holds.
    pub fn set_goals(&mut self, goals: &[(u32, [f32; 3])]) -> Result<(), Error> {
        if !self.plan.memory.has(AgentField::Goal) {
            let cause = "the scene's agents have no goals; give a behaviour `target = \"goal\"`";
            return Err(Error::Argument(cause.into()));
        }
        self.check_ids(goals.iter().map(|(id, _)| *id))?;
        let edit = |&(id, goal): &(u32, _)| {
            let goal = checked(goal, self.plan.space.volume, || format!("the goal of agent {id}"))?;
            Ok(Edit::place(id, goal))
        };
        let edits = goals.iter().map(edit).collect::<Result<Vec<_>, Error>>()?;
        self.ensure_routes(
            edits
                .iter()
                .map(|edit| {
                    let group = self.plan.census.group_at_the_start(edit.id);
                    (edit.id, GivenGoal { group, place: edit.position })
                })
                .collect(),
        )?;
        self.edit(Pass::SetGoals, &edits, &[])
    }

    /// Makes sure that there are routes to these agents' new goals. After an error nothing has
    /// changed.
    pub(super) fn ensure_routes(&mut self, goals: Vec<(u32, GivenGoal)>) -> Result<(), Error> {
        let Some(routes) =
            self.plan.routes.as_ref().filter(|routes| routes.lead_to_goals(&self.plan))
        else {
            return Ok(());
        };
        let mut all = self.control.goals.clone();
        all.extend(goals);
        all.retain(|_, goal| !routes.expects(goal));
        self.reroute(all, routes.host_fields_of(routes).collect())
    }

    /// Replaces the host's goals with `goals`, and fits their route fields in among the `earlier`
    /// ones.
    pub(super) fn reroute(
        &mut self,
        goals: BTreeMap<u32, GivenGoal>,
        earlier: Vec<Field>,
    ) -> Result<(), Error> {
        let Some(old) = &self.plan.routes else { return Ok(()) };
        let routes = old.with_goals(&self.plan, goals.values(), earlier);
        let routes =
            routes.map_err(|diagnostic| argument_error("no room for these goals: ", diagnostic))?;
        if routes.table != old.table || routes.fields != old.fields {
            let mut plan = self.plan.clone();
            plan.routes = Some(routes.into());
            let program = passes::build(&plan);
            self.switch_to(plan, program)?;
        }
        self.control.goals = goals;
        Ok(())
    }
}
