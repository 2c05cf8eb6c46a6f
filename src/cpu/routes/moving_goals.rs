//! Where the fields of moving goals end in this step.

use super::slot::squad_field;
use crate::agent::State;
use crate::compile::{AgentField, Plan, routes::*};
use crate::cpu::shared::*;
use crate::random::scramble;

/// The fields that this step solves are followed in the next.
pub(super) fn next_layout(context: &StepContext) -> u32 {
    context.plan.phases.layout_after(context.state.step.wrapping_add(1))
}

/// The goal node of a moving goal's field. `next` has the memory that steering has left.
pub(super) fn goal_node_for(
    context: &StepContext,
    routes: &Routes,
    field: usize,
    next: &State,
) -> u32 {
    let (plan, survey, grid) = (context.plan, &context.survey, &routes.grid);
    let published = match plan.phases.switches_after(next.step) {
        true => UNSOLVED,
        false => context.state.published_goal_node(field),
    };
    let place = match routes.moving[field] {
        Moving::Marker(index) => Some(plan.targets.markers[index as usize].1),
        Moving::Agent(index) => survey.tracked[index as usize].map(|it| it.position),
        Moving::Center(group) => survey.centers[group as usize].map(|it| it.position),
        Moving::Squad(_) if !is_in_demand(plan, routes, field, next) => return UNSOLVED,
        Moving::Squad(squad) => Some(context.squads.position_of(squad)),
        Moving::Group(group) => {
            // The hash stands in for a goal node, so the field is solved again when any member
            // changes node.
            let hash = |place| scramble(grid.number(grid.nearest_node(place)) + 1);
            let sum = members(context, group).map(hash).fold(0, u32::wrapping_add);
            return if sum == 0 { published } else { FIRST_GOAL_NODE + sum % GROUP_KEYS };
        }
    };
    let Some(place) = place else { return published };
    let node = routes.goal_node(plan, routes.traveller_of(field, next_layout(context)), place);
    node.map_or(BLOCKED, |node| FIRST_GOAL_NODE + node)
}

/// A squad's field is wanted while a member can walk straight to neither slot nor anchor.
fn is_in_demand(plan: &Plan, routes: &Routes, field: usize, next: &State) -> bool {
    let Some(detour) = plan.memory.find(AgentField::Detour) else { return false };
    plan.route_requests.iter().enumerate().any(|(row, request)| {
        let wants = |(index, agent): (usize, &crate::Agent)| {
            let memory = next.memory_of(index);
            let membership = memory[plan.memory[AgentField::Formation].index()].x;
            agent.group as usize == request.group
                && memory[detour.index()].w != 0.0
                && squad_field(routes, row, membership) == field as u32
        };
        matches!(request.ends, Ends::Squads) && next.agents.iter().enumerate().any(wants)
    })
}

fn members<'a>(context: &'a StepContext, group: u32) -> impl Iterator<Item = Vec3> + 'a {
    let members = context.state.agents.iter().filter(move |agent| agent.group == group);
    members.map(|agent| agent.position.into())
}

/// All the nodes that a field leads to.
pub(super) fn ends_of(
    context: &StepContext,
    routes: &Routes,
    field: usize,
    goal_node: u32,
) -> Vec<u32> {
    let (plan, layout) = (context.plan, next_layout(context));
    let traveller = routes.traveller_of(field, layout);
    let Some(&Moving::Group(group)) = routes.moving.get(field) else {
        return routes.ends_of(field, goal_node, layout);
    };
    let members = Vec::from_iter(members(context, group));
    let ends = members.iter().filter_map(|&place| routes.end_node(plan, traveller.body, place));
    routes.with_nearest_ends(traveller, ends.collect(), |node| {
        let place = routes.grid.place(node);
        let apart =
            members.iter().map(|&at| plan.space.offset_between(place, at) / routes.grid.cell_size);
        apart.map(Vec3::length_squared).fold(4e9, f32::min) as u32
    })
}
