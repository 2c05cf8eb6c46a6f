//! What a snapshot holds of the host's changes, beside the buffers in `State::shared`.

use crate::Error;
use crate::agent::State;
use crate::compile::routes::{HOST_FIELDS, HostGoals};
use crate::gpu::{Simulation, passes::population::SOURCES};
use glam::Vec3;
use std::sync::Arc;

/// How many ids the host has been given.
const SPAWNED: &str = "host_spawned";

impl Simulation {
    pub(in crate::gpu) fn with_host_state(&self, mut state: State) -> State {
        self.plan.population.save(&mut state);
        let routes = self.plan.routes.iter();
        let fields = routes.flat_map(|routes| routes.host_fields_of(routes));
        let entries = [
            (SPAWNED, Vec::from_iter(Some(self.control.spawned).filter(|&count| count > 0))),
            (
                HOST_FIELDS,
                fields.flat_map(|field| [field.traveller.word(), field.ends[0]]).collect(),
            ),
        ];
        let entries = entries.into_iter().filter(|(_, words)| !words.is_empty());
        Arc::make_mut(&mut state.shared).extend(entries.map(|(name, words)| (name.into(), words)));
        state
    }

    /// Restores the markers, ids, schedules and goals of a snapshot that fits the scene.
    pub(in crate::gpu) fn resume_control(
        &mut self,
        state: &State,
        markers: &[Vec3],
    ) -> Result<(), Error> {
        let stored = |name: &str| state.shared.get(name).map_or(&[][..], Vec::as_slice);
        if let Some(HostGoals { goals, fields }) = self.plan.host_goals_in(state) {
            self.reroute(goals, fields)?;
        }

        let first_id = self.plan.population.first_host_id(self.plan.census.at_start);
        self.control.spawned =
            stored(SPAWNED).first().map_or(0, |&ids| ids.min(u32::MAX - first_id));
        self.plan.population.resume(state);
        if !self.plan.population.sources.is_empty() {
            self.gpu.guarded(|| {
                self.executor.rewrite(&self.gpu, SOURCES, &self.plan.population.sources)
            })?;
        }
        for (index, &place) in markers.iter().enumerate() {
            self.plan.targets.markers[index].1 = place;
        }
        self.write_markers()
    }
}
