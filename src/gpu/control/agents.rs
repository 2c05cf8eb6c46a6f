//! Adding, removing and moving agents.

use super::checks::{argument_error, check_number, checked};
use super::passes::{Edit, Pass};
use crate::compile::{AgentField, STEP_HEIGHT, routes::GivenGoal};
use crate::geometry::within_a_turn;
use crate::gpu::Simulation;
use crate::scene::Start;
use crate::scene::reading::Diagnostic;
use crate::{Agent, Error};
use glam::{Vec3, Vec4};
use std::ops::Range;

impl Simulation {
    /// Adds agents to a group, in a scene that leaves room with `max_agents`, and returns their
    /// ids. If they do not all fit, the last ones are dropped and counted in
    /// [`Counters::blocked_spawns`](crate::Counters::blocked_spawns).
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] for an unknown group, a start that a scene could not have, or a scene
    /// with no `max_agents`.
    pub fn spawn(&mut self, group: &str, starts: &[Start]) -> Result<Range<u32>, Error> {
        let plan = &self.plan;
        let names =
            Vec::from_iter(plan.scene.group[..plan.census.own_groups].iter().map(|it| &it.name));
        let index = names.iter().position(|name| *name == group);
        let index =
            index.ok_or_else(|| argument_error("", Diagnostic::unknown("group", group, &names)))?;
        if !plan.population.can_grow(index) {
            return Err(no_room("spawn"));
        }
        let first = plan.population.first_host_id(plan.census.at_start) + self.control.spawned;
        let end = u32::try_from(starts.len()).ok().and_then(|count| first.checked_add(count));
        let ids = first..end.ok_or_else(|| Error::Argument("the ids have run out".into()))?;

        let agent = |((row, start), id): ((usize, &Start), u32)| {
            let what = |key: &str| format!("the {key} of start {row}");
            let goal = start.goal.unwrap_or_default();
            for (key, vector) in
                [("position", start.position), ("velocity", start.velocity), ("goal", goal)]
            {
                checked(vector.0, plan.space.volume, || what(key))?;
            }
            check_number(start.orientation.unwrap_or(0.0), || what("orientation"))?;
            if start.goal.is_some() && !plan.memory.has(AgentField::Goal) {
                let cause = format!("start {row} has a goal, but the scene's agents have none");
                return Err(Error::Argument(cause));
            }
            let agent =
                plan.spawner().listed(Agent { id, group: index as u32, ..Agent::default() }, start);
            agent.map_err(|diagnostic| argument_error(&format!("start {row}: "), diagnostic))
        };
        let agents = starts.iter().enumerate().zip(ids.clone()).map(agent);
        let mut state = plan.spawner().state_of(agents.collect::<Result<_, _>>()?, None);
        let mut goals = Vec::new();
        if let Some(field) = plan.memory.find(AgentField::Goal) {
            let memories = state.memory.chunks_mut(plan.memory.width as usize);
            for ((memory, start), id) in memories.zip(starts).zip(ids.clone()) {
                let goal = &mut memory[field.index()];
                *goal = start.goal.map_or(*goal, |own| own.get().extend(1.0));
                let given = GivenGoal { group: Some(index), place: goal.truncate() };
                goals.extend((goal.w != 0.0).then_some((id, given)));
            }
        }
        self.ensure_routes(goals)?;
        let edits = Vec::from_iter(state.agents.iter().map(Edit::of));
        self.edit(Pass::Spawn, &edits, &state.memory)?;
        self.control.spawned += ids.len() as u32;
        Ok(ids)
    }

    /// Removes agents from a scene whose agents come and go. Agents that have left are skipped.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] for an id that was never given out, or a scene whose agents cannot
    /// leave.
    pub fn remove(&mut self, ids: &[u32]) -> Result<(), Error> {
        if !self.plan.population.is_changing() {
            return Err(no_room("remove"));
        }
        self.check_ids(ids.iter().copied())?;
        let edits = Vec::from_iter(ids.iter().map(|&id| Edit::place(id, Vec3::ZERO)));
        self.edit(Pass::Remove, &edits, &[])?;
        for id in ids {
            self.control.goals.remove(id);
        }
        Ok(())
    }

    /// Sets the position, velocity, orientation and rotation of agents, by their ids. They keep
    /// their groups, and steer and move on from there. Agents that have left are skipped.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] for an id that was never given out, a number that is not finite, or a
    /// place where no agent can be.
    pub fn set_agents(&mut self, agents: &[Agent]) -> Result<(), Error> {
        self.check_ids(agents.iter().map(|agent| agent.id))?;
        let plan = &self.plan;
        let has_z = plan.space.volume || plan.memory.has(AgentField::Height);
        let in_space = |vector: Vec3| if plan.space.volume { vector } else { vector.with_z(0.0) };
        let edit = |agent: &Agent| {
            let what = |key: &str| format!("the {key} of agent {}", agent.id);
            let position = checked(agent.position, has_z, || what("position"))?;
            let velocity = checked(agent.velocity, has_z, || what("velocity"))?;
            check_number(agent.orientation, || what("orientation"))?;
            check_number(agent.rotation, || what("rotation"))?;
            // The host's own collisions may let a body overlap a wall; its next move frees it.
            let place = plan.spawner().admit(in_space(position), 0.0).map_err(|place| {
                Error::Argument(format!("agent {} cannot be put {place}", agent.id))
            })?;
            let ground = plan.terrain.ground_at(place);
            let is_airborne = position.z > ground + STEP_HEIGHT || velocity.z > 0.0;
            Ok(Edit {
                position: place,
                velocity: in_space(velocity),
                orientation: within_a_turn(agent.orientation),
                height: match is_airborne {
                    true => Vec4::new(position.z.max(ground), velocity.z, ground, 1.0),
                    false => Vec4::new(ground, 0.0, ground, 0.0),
                },
                ..Edit::of(agent)
            })
        };
        let edits = agents.iter().map(edit).collect::<Result<Vec<_>, Error>>()?;
        self.edit(Pass::SetAgents, &edits, &[])
    }

    /// Refuses ids that no agent has been given. Only the GPU knows which agents have left since.
    pub(super) fn check_ids(&self, mut ids: impl Iterator<Item = u32>) -> Result<(), Error> {
        let (plan, step) = (&self.plan, self.steps_done as u32);
        let emitted: u32 = plan.population.sources.iter().map(|source| source.due_by(step)).sum();
        let first_spawned = plan.population.first_host_id(plan.census.at_start);
        let given = [
            0..plan.census.own_agents(),
            plan.census.at_start..plan.census.at_start + emitted,
            first_spawned..first_spawned + self.control.spawned,
        ];
        match ids.find(|id| !given.iter().any(|range| range.contains(id))) {
            Some(id) => Err(Error::Argument(format!("there has been no agent {id}"))),
            None => Ok(()),
        }
    }
}

fn no_room(verb: &str) -> Error {
    Error::Argument(format!(
        "cannot {verb} agents: the scene leaves no room for them to come and go; \
         set `max_agents` above the number at the start"
    ))
}
