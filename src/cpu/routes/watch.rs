//! Keeps the fields of moving goals up to date. Here a new field takes one step.

use crate::agent::State;
use crate::cpu::shared::*;
use crate::scene::plan::routes::*;
use std::sync::Arc;

/// The edition of a field that agents follow in this state.
pub(super) fn shown_edition(state: &State, field: u32) -> u32 {
    state.shared.get(EDITIONS).map_or(UNSOLVED, |editions| editions[2 * field as usize])
}

pub(crate) fn watch_goals(moment: &Moment, next: &mut State) {
    let (plan, survey) = (moment.plan, &moment.survey);
    let Some(routes) = plan.routes.as_ref().filter(|routes| !routes.moving.is_empty()) else {
        return;
    };
    let edition = |(goal, field): (&Moving, u32)| {
        let place = match *goal {
            Moving::Marker(index) => Some(plan.targets.markers[index as usize].1),
            Moving::Agent(index) => survey.tracked[index as usize].map(|it| it.position),
            Moving::Center(group) => survey.centers[group as usize].map(|it| it.position),
        };
        let Some(place) = place else { return shown_edition(moment.state, field) };
        let end = routes.end_node(plan, routes.fields[field as usize].body, place);
        end.map_or(BLOCKED, |end| FIRST_EDITION + end)
    };
    let editions = routes.moving.iter().zip(0..).flat_map(|each| [edition(each); 2]);
    let shared = Arc::make_mut(&mut next.shared);
    shared.insert(EDITIONS.into(), editions.collect());
    // What a GPU had half solved is now out of date.
    shared.retain(|name, _| !WORK_IN_HAND.contains(&name.as_str()));
}
