//! Keeps the fields of moving goals up to date. On the CPU a new field takes one step.

use crate::agent::State;
use crate::compile::routes::*;
use crate::cpu::shared::*;
use std::sync::Arc;

/// The goal node of the field that agents follow in this state.
pub(super) fn published_goal_node(state: &State, field: u32) -> u32 {
    state.shared.get(GOAL_NODES).map_or(UNSOLVED, |goal_nodes| goal_nodes[2 * field as usize])
}

pub(crate) fn update_goal_nodes(context: &StepContext, next: &mut State) {
    let (plan, survey) = (context.plan, &context.survey);
    let Some(routes) = plan.routes.as_ref().filter(|routes| !routes.moving.is_empty()) else {
        return;
    };
    let goal_node = |(goal, field): (&Moving, u32)| {
        let place = match *goal {
            Moving::Marker(index) => Some(plan.targets.markers[index as usize].1),
            Moving::Agent(index) => survey.tracked[index as usize].map(|it| it.position),
            Moving::Center(group) => survey.centers[group as usize].map(|it| it.position),
        };
        let Some(place) = place else { return published_goal_node(context.state, field) };
        let end = routes.end_node(plan, routes.fields[field as usize].body, place);
        end.map_or(BLOCKED, |end| FIRST_GOAL_NODE + end)
    };
    let goal_nodes = routes.moving.iter().zip(0..).flat_map(|each| [goal_node(each); 2]);
    let shared = Arc::make_mut(&mut next.shared);
    shared.insert(GOAL_NODES.into(), goal_nodes.collect());
    // Any half-solved fields from a GPU's snapshot are out of date.
    shared.retain(|name, _| !HALF_SOLVED.contains(&name.as_str()));
}
