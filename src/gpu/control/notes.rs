//! What a snapshot holds of the host's doings, beside the buffers in `State::shared`.

use crate::agent::State;
use crate::gpu::Simulation;
use crate::scene::plan::routes::{Given, SPARE_FIELDS};
use crate::{Error, Snapshot};
use std::sync::Arc;

/// How many ids the host has been given.
const SPAWNED: &str = "host_spawned";

impl Simulation {
    pub(in crate::gpu) fn with_notes(&self, mut state: State) -> State {
        self.plan.turnover.save(&mut state);
        let routes = self.plan.routes.iter();
        let fields = routes.flat_map(|routes| routes.spare_fields_of(routes));
        let notes = [
            (SPAWNED, Vec::from_iter(Some(self.control.spawned).filter(|&count| count > 0))),
            (SPARE_FIELDS, fields.flat_map(|field| [field.body, field.ends[0]]).collect()),
        ];
        let notes = notes.into_iter().filter(|(_, words)| !words.is_empty());
        Arc::make_mut(&mut state.shared).extend(notes.map(|(name, words)| (name.into(), words)));
        state
    }

    /// Takes up the markers, ids, schedules and goals of a snapshot that fits the scene.
    pub(in crate::gpu) fn resume_control(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        let state = &snapshot.state;
        let note = |name: &str| state.shared.get(name).map_or(&[][..], Vec::as_slice);
        if let Some(Given { goals, spare }) = self.plan.given_in(state) {
            self.reroute(goals, spare)?;
        }

        let first_id = self.plan.turnover.first_host_id(self.plan.initial_count);
        self.control.spawned = note(SPAWNED).first().map_or(0, |&ids| ids.min(u32::MAX - first_id));
        self.plan.turnover.resume(state);
        if !self.plan.turnover.sources.is_empty() {
            self.gpu.clone().guarded(|| self.write_schedules())?;
        }
        for (index, &place) in snapshot.markers.iter().enumerate() {
            self.plan.move_marker(index, place);
        }
        self.write_markers()
    }

    /// Call before each step is recorded.
    pub(in crate::gpu) fn prepare_for_step(&mut self) {
        if self.plan.turnover.prepare_for_step(self.steps_done) {
            self.write_schedules();
        }
    }

    fn write_schedules(&mut self) {
        self.machine.rewrite(
            &self.gpu,
            "sources",
            bytemuck::cast_slice(&self.plan.turnover.sources),
        );
    }
}
