//! Taking a snapshot of a simulation, and resuming from one.

use super::passes::common::buffers::{EVENTS, STATUS};
use super::passes::common::layout::{EventsHeader, Status};
use super::runtime::Storage;
use super::{Simulation, export::Pending};
use crate::compile::control::{resume_host_state, save_host_state};
use crate::{Error, Snapshot, agent::State};
use std::sync::Arc;

impl Simulation {
    /// Waits for the GPU and reads the whole state back. Events not yet taken are left out.
    pub fn snapshot(&self) -> Result<Snapshot, Error> {
        self.gpu.submit(|encoder| self.request_snapshot(encoder))??.wait()
    }

    /// Requests a snapshot of the state after the steps recorded so far, without waiting.
    pub fn request_snapshot(
        &self,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Pending<Snapshot>, Error> {
        let (plan, steps_done) = (self.plan.clone(), self.steps_done);
        let mut of_the_host = State::default();
        save_host_state(self, &mut of_the_host);
        let (state, counters) = (self.request_state(encoder)?, self.request_counters(encoder)?);
        Ok(state.joined(counters, move |mut state, counters| {
            Arc::make_mut(&mut state.shared).extend(of_the_host.shared.as_ref().clone());
            Snapshot::new(&plan, steps_done, counters, state)
        }))
    }

    /// Resumes from a snapshot of the same scene, with the same bytes as if that run had never
    /// stopped. Events not yet taken are dropped.
    ///
    /// # Errors
    ///
    /// [`Error::Snapshot`] if the snapshot is of another scene. The simulation is then unchanged.
    pub fn resume(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        if let Some(scene) = snapshot.with_its_squads(self.scene(), &self.plan) {
            let revision = self.control.revision;
            *self = Self::new(&self.gpu, &scene)?;
            self.control.revision = revision + 1;
        }
        let mut state = snapshot.state_for(&self.plan)?;
        resume_host_state(self, &state, &snapshot.markers)?;
        // The CPU back end keeps fewer buffers, and those that it lacks start at zero.
        let fitted = |&(name, handle): &(&str, Storage<u8>)| {
            let mut words = state.shared.get(name).cloned().unwrap_or_default();
            words.resize(self.executor.buffer(handle).size() as usize / 4, 0);
            (name.to_owned(), words)
        };
        let buffers = Vec::from_iter(self.executor.program.persistent.iter().map(fitted));
        Arc::make_mut(&mut state.shared).extend(buffers);
        self.restore(&state)?;
        self.steps_done = snapshot.steps_done;

        let halves = |total: u64| (total as u32, (total >> 32) as u32);
        let (counters, mut status) =
            (snapshot.counters, Status { step: state.step, ..Status::default() });
        (status.capped_low, status.capped_high) = halves(counters.capped_searches);
        (status.contacts_low, status.contacts_high) = halves(counters.wall_contacts);
        (status.arrived, status.unreachable) =
            (counters.arrived as u32, counters.unreachable as u32);
        (status.blocked, status.blocked_shots) =
            (counters.blocked_spawns as u32, counters.blocked_shots as u32);
        (status.stuck, status.worst_overlap) = (counters.stuck as u32, counters.worst_overlap);
        self.write(STATUS, &[status])?;
        let (dropped_low, dropped_high) = halves(counters.dropped_events);
        let header = EventsHeader {
            count: 0,
            capacity: self.plan.event_capacity(),
            dropped_low,
            dropped_high,
        };
        if self.plan.events_per_step > 0 {
            self.write(EVENTS, bytemuck::bytes_of(&header))?;
        }
        Ok(())
    }
}
