//! What a snapshot holds of the host's changes, beside the buffers in `State::shared`.

use super::{Controlled, goals::reroute};
use crate::Error;
use crate::agent::State;
use crate::compile::routes::{HOST_FIELDS, HostGoals};
use glam::Vec3;
use std::sync::Arc;

/// How many ids the host has been given.
const SPAWNED: &str = "host_spawned";

pub(crate) fn save_host_state(simulation: &impl Controlled, state: &mut State) {
    simulation.plan().population.save(state);
    let routes = simulation.plan().routes.iter();
    let fields = routes.flat_map(|routes| routes.host_fields_of(routes));
    let entries = [
        (SPAWNED, Vec::from_iter(Some(simulation.host().spawned).filter(|&count| count > 0))),
        (HOST_FIELDS, fields.flat_map(|field| [field.traveller.word(), field.ends[0]]).collect()),
    ];
    let shared = Arc::make_mut(&mut state.shared);
    for (name, words) in entries {
        shared.remove(name);
        shared.extend((!words.is_empty()).then(|| (name.into(), words)));
    }
}

/// Restores the markers, ids, schedules and goals of a snapshot that fits the scene.
pub(crate) fn resume_host_state(
    simulation: &mut impl Controlled,
    state: &State,
    markers: &[Vec3],
) -> Result<(), Error> {
    if let Some(HostGoals { goals, fields }) = simulation.plan().host_goals_in(state) {
        reroute(simulation, goals, fields)?;
    }
    let plan = simulation.plan();
    let ids_left = u32::MAX - plan.population.first_host_id(plan.census.at_start);
    let spawned = state.shared.get(SPAWNED).and_then(|words| words.first());
    simulation.host_mut().spawned = spawned.map_or(0, |&ids| ids.min(ids_left));
    simulation.change_plan(|plan| {
        plan.population.resume(state);
        plan.targets.markers.iter_mut().zip(markers).for_each(|((_, at), saved)| *at = *saved);
    })
}
