//! Adding, removing and moving agents.

use super::checks::{argument_error, check_ids, check_number, checked};
use super::{Controlled, Edit, EditKind, edit, goals::ensure_routes};
use crate::compile::{AgentField, STEP_HEIGHT, routes::GivenGoal};
use crate::geometry::within_a_turn;
use crate::scene::reading::Diagnostic;
use crate::scene::{AttributeStart, Group, Start};
use crate::{Agent, Error};
use glam::{Vec3, Vec4};
use std::ops::Range;

pub(crate) fn spawn(
    simulation: &mut impl Controlled,
    group: &str,
    starts: &[Start],
) -> Result<Range<u32>, Error> {
    let plan = simulation.plan();
    let names =
        Vec::from_iter(plan.scene.group[..plan.census.own_groups].iter().map(|it| &it.name));
    let index = names.iter().position(|name| *name == group);
    let index =
        index.ok_or_else(|| argument_error("", Diagnostic::unknown("group", group, &names)))?;
    if !plan.population.can_grow(index) {
        return Err(no_room("spawn"));
    }
    let first = plan.population.first_host_id(plan.census.at_start) + simulation.host().spawned;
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
        check_attributes(&plan.scene.group[index], start, row)?;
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
    for ((_, memory), start) in state.each_mut().zip(starts) {
        for (name, value) in plan.attributes.names.iter().zip(plan.memory.attributes_in_mut(memory))
        {
            *value = start.attributes.get(name).copied().unwrap_or(*value);
        }
    }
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
    ensure_routes(simulation, goals)?;
    let edits = Vec::from_iter(state.agents.iter().map(Edit::of));
    edit::edit(simulation, EditKind::Spawn, edits, &state.memory)?;
    simulation.host_mut().spawned += ids.len() as u32;
    Ok(ids)
}

pub(crate) fn remove(simulation: &mut impl Controlled, ids: &[u32]) -> Result<(), Error> {
    if !simulation.plan().population.is_changing() {
        return Err(no_room("remove"));
    }
    check_ids(simulation, ids.iter().copied())?;
    let edits = Vec::from_iter(ids.iter().map(|&id| Edit::place(id, Vec3::ZERO)));
    edit::edit(simulation, EditKind::Remove, edits, &[])?;
    for id in ids {
        simulation.host_mut().goals.remove(id);
    }
    Ok(())
}

pub(crate) fn set_agents(simulation: &mut impl Controlled, agents: &[Agent]) -> Result<(), Error> {
    check_ids(simulation, agents.iter().map(|agent| agent.id))?;
    let plan = simulation.plan();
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
    edit::edit(simulation, EditKind::SetAgents, edits, &[])
}

fn check_attributes(group: &Group, start: &Start, row: usize) -> Result<(), Error> {
    group.check_attributes_of(start).map_err(|it| argument_error(&format!("start {row}: "), it))?;
    group.attributes.iter().try_for_each(|(name, of_group)| {
        match (start.attributes.get(name), &of_group.0) {
            (Some(&value), _) => check_number(value, || format!("the `{name}` of start {row}")),
            (None, AttributeStart::Drawn(_)) => Ok(()),
            (None, AttributeStart::Column(_)) => Err(Error::Argument(format!(
                "start {row} needs `{name}`, which its group takes from a file"
            ))),
        }
    })
}

fn no_room(verb: &str) -> Error {
    Error::Argument(format!(
        "cannot {verb} agents: the scene leaves no room for them to come and go; \
         set `max_agents` above the number at the start"
    ))
}
