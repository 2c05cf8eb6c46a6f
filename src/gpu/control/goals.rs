//! Giving agents new goals.

use super::passes::{Edit, Pass};
use super::{checked, refusal};
use crate::Error;
use crate::gpu::{Simulation, stages};
use crate::scene::plan::Plan;
use crate::scene::plan::routes::{Field, GivenGoal};
use std::collections::BTreeMap;

impl Simulation {
    /// Says what `target = "goal"` means to each of these agents, by id. Where they navigate, the
    /// fields that are new are solved on the calling thread and its pool.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] for an id that was never given out, a bad point, a scene with no goals,
    /// or more fields than `routes.memory` holds.
    pub fn set_goals(&mut self, goals: &[(u32, [f32; 3])]) -> Result<(), Error> {
        if !self.plan.targets.goals {
            let cause = "the scene's agents have no goals; give a behaviour `target = \"goal\"`";
            return Err(Error::Argument(cause.into()));
        }
        self.check_ids(goals.iter().map(|(id, _)| *id))?;
        let edit = |&(id, goal): &(u32, _)| {
            let goal = checked(goal, self.plan.volume, || format!("the goal of agent {id}"))?;
            Ok(Edit::place(id, goal))
        };
        let edits = goals.iter().map(edit).collect::<Result<Vec<_>, Error>>()?;
        self.route_to(
            edits
                .iter()
                .map(|edit| {
                    let group = self.plan.group_at_the_start(edit.id);
                    (edit.id, GivenGoal { group, place: edit.position })
                })
                .collect(),
        )?;
        self.edit(Pass::SetGoals, &edits, &[])
    }

    /// Makes sure that there are routes to the new goals of these agents, or changes nothing.
    pub(super) fn route_to(&mut self, goals: Vec<(u32, GivenGoal)>) -> Result<(), Error> {
        let Some(routes) =
            self.plan.routes.as_ref().filter(|routes| routes.lead_to_goals(&self.plan))
        else {
            return Ok(());
        };
        let mut all = self.control.goals.clone();
        all.extend(goals);
        all.retain(|_, goal| !routes.expects(goal));
        self.reroute(all, routes.spare_fields_of(routes).collect())
    }

    /// Takes `goals` as all that the host has given, and fits their fields in among the `spare`.
    pub(super) fn reroute(
        &mut self,
        goals: BTreeMap<u32, GivenGoal>,
        spare: Vec<Field>,
    ) -> Result<(), Error> {
        let Some(old) = &self.plan.routes else { return Ok(()) };
        let routes = old.with_goals(&self.plan, goals.values(), spare);
        let routes = routes.map_err(|fault| refusal("no room for these goals: ", fault))?;
        let same_ends = |(a, b): (&Field, &Field)| (a.body, &a.ends) == (b.body, &b.ends);
        if routes.table != old.table
            || routes.fields.len() != old.fields.len()
            || !routes.fields.iter().zip(&old.fields).all(same_ends)
        {
            let plan = Plan { routes: Some(routes.into()), ..self.plan.clone() };
            let program = stages::build(&plan);
            self.adopt(plan, program)?;
        }
        self.control.goals = goals;
        Ok(())
    }
}
