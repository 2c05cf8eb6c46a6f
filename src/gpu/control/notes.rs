//! What a snapshot holds of the host's doings, beside the buffers in `State::shared`.

use crate::agent::State;
use crate::gpu::Simulation;
use crate::scene::plan::routes::{Field, GivenGoal};
use crate::{Error, Snapshot};
use std::collections::BTreeMap;
use std::sync::Arc;

/// How many ids the host has been given.
const SPAWNED: &str = "host_spawned";
/// The body and the end of each spare field. Agents remember a field by its place.
const FIELDS: &str = "host_fields";

impl Simulation {
    pub(in crate::gpu) fn with_notes(&self, mut state: State) -> State {
        self.plan.turnover.save(&mut state);
        let routes = self.plan.routes.iter();
        let fields = routes.flat_map(|routes| routes.spare_fields_of(routes));
        let notes = [
            (SPAWNED, Vec::from_iter(Some(self.control.spawned).filter(|&count| count > 0))),
            (FIELDS, fields.flat_map(|field| [field.body, field.ends[0]]).collect()),
        ];
        let notes = notes.into_iter().filter(|(_, words)| !words.is_empty());
        Arc::make_mut(&mut state.shared).extend(notes.map(|(name, words)| (name.into(), words)));
        state
    }

    /// Takes up the markers, ids, schedules and goals of a snapshot that fits the scene.
    pub(in crate::gpu) fn resume_control(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        let state = &snapshot.state;
        let note = |name: &str| state.shared.get(name).map_or(&[][..], Vec::as_slice);
        let routes = self.plan.routes.as_ref().filter(|routes| routes.lead_to_goals(&self.plan));
        if let (Some(routes), Some(slot)) = (routes, self.plan.goal_slot()) {
            let fits = |[body, end]: &&[u32; 2]| routes.has_node(*body, *end);
            let spare = note(FIELDS).as_chunks().0.iter().filter(fits);
            let spare = spare.map(|&[body, end]| Field::new(body, vec![end])).collect();
            let mut goals = BTreeMap::new();
            for (index, agent) in state.agents.iter().enumerate() {
                let goal = state.memory_of(index)[slot.0 as usize];
                let given = GivenGoal { group: Some(agent.group as usize), place: goal.truncate() };
                goals.extend(
                    (goal.w != 0.0 && !routes.expects(&given)).then_some((agent.id, given)),
                );
            }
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
