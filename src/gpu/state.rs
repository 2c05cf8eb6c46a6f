//! Reading a simulation's agents and state back, and writing a state.

use super::passes::common::buffers::{self, BODIES, MEMORY, MOTIONS, STATUS};
use super::passes::common::layout::{self, Body, EventsHeader, NOBODY, Status};
use super::passes::weapons::PROJECTILE_POOL;
use super::runtime::Storage;
use super::{Simulation, export::Pending};
use crate::agent::State;
use crate::ballistics::{PoolEntry, Projectile};
use crate::compile::{overlaps, routes::stored::FINGERPRINT};
use crate::{Counters, Error};
use bytemuck::{Pod, pod_collect_to_vec};
use std::sync::Arc;

impl Simulation {
    /// Waits for the GPU and reads its counters.
    pub fn counters(&self) -> Result<Counters, Error> {
        self.submit_changes()?;
        Ok(counters_of(self.read(STATUS, 1)?[0], self.events_header()?))
    }

    /// Waits for the GPU and reads the projectiles in flight, by shooter and then oldest first.
    pub fn projectiles(&self) -> Result<Vec<Projectile>, Error> {
        Ok(PoolEntry::listed(&self.read(PROJECTILE_POOL, self.plan.weapons.pool_size as usize)?))
    }

    /// Waits for the GPU, and counts the agents that overlap another by more than 1% of their two
    /// radii.
    pub fn count_overlapping(&self) -> Result<usize, Error> {
        Ok(overlaps::count(&self.plan, &self.agents()?))
    }

    /// The first `count` items of a buffer.
    fn read<T: Pod>(&self, handle: Storage<T>, count: usize) -> Result<Vec<T>, Error> {
        if count == 0 {
            Ok(Vec::new())
        } else {
            self.gpu.read_part(self.executor.buffer(handle), 0, count)
        }
    }

    /// Writes the start of a buffer.
    pub(super) fn write<T: Pod>(&self, handle: Storage<T>, items: &[T]) -> Result<(), Error> {
        self.gpu.write(self.executor.buffer(handle), bytemuck::cast_slice(items))
    }

    pub(crate) fn state(&self) -> Result<State, Error> {
        self.gpu.submit(|encoder| self.request_state(encoder))??.wait()
    }

    /// Requests the whole state, as it is after the steps recorded so far.
    pub(crate) fn request_state(
        &self,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Pending<State>, Error> {
        self.executor.pending.record(encoder);
        let of_agents =
            buffers::of_agents(&self.plan).map(|(handle, _)| self.executor.buffer(handle));
        let persistent = self.executor.program.persistent.iter().map(|&(name, handle)| {
            let buffer = self.executor.buffer(handle);
            (name, buffer.clone(), buffer.size() as usize / 4)
        });
        let shared = Vec::from_iter(persistent.chain(self.copy_route_state(encoder)?));
        let buffers = of_agents.into_iter().chain(shared.iter().map(|(_, buffer, _)| buffer));
        let slices = Vec::from_iter(buffers.map(|buffer| buffer.slice(..)));
        let names = Vec::from_iter(shared.iter().map(|&(name, _, words)| (name, words)));

        let (plan, step) = (&self.plan, self.steps_done as u32);
        let unpack = layout::unpacker(plan, plan.census.capacity as usize);
        let routes = plan.routes.as_ref().filter(|routes| routes.has_stored_state());
        let fingerprint = routes.map(|routes| (FINGERPRINT.to_owned(), vec![routes.fingerprint]));
        Pending::record(&self.gpu, encoder, &slices, move |bytes| {
            let shared = names.iter().zip(&bytes[3..]).map(|(&(name, words), bytes)| {
                (name.to_owned(), pod_collect_to_vec(&bytes[..4 * words]))
            });
            let shared = Arc::new(shared.chain(fingerprint.clone()).collect());
            State { step, shared, ..unpack(&bytes[..3]) }
        })
    }

    pub(crate) fn restore(&mut self, state: &State) -> Result<(), Error> {
        self.submit_changes()?;
        self.executor.pending.mark_stale();
        for &(name, handle) in &self.executor.program.persistent {
            let words = state.shared.get(name).map_or(&[][..], Vec::as_slice);
            self.write(handle, bytemuck::cast_slice(words))?;
        }
        let (motions, mut bodies) = layout::pack(&state.agents, self.plan.space.volume);
        let nobody = Body { id: NOBODY, group: 0, orientation: 0.0, rotation: 0.0 };
        bodies.resize(self.plan.census.capacity as usize, nobody);
        self.write(MOTIONS, &motions)?;
        self.write(BODIES, &bodies)?;
        self.write(MEMORY, &state.memory)?;
        self.write(STATUS, &[Status { step: state.step, ..Status::default() }])?;
        self.steps_done = state.step.into();
        self.plan.advance_to(state.step);
        self.restore_routes(state)
    }
}

pub(super) fn counters_of(status: Status, events: EventsHeader) -> Counters {
    let capped_before = u64::from(status.capped_high) << 32 | u64::from(status.capped_low);
    let contacts_before = u64::from(status.contacts_high) << 32 | u64::from(status.contacts_low);
    Counters {
        arrived: status.arrived.into(),
        unreachable: status.unreachable.into(),
        stuck: status.stuck.into(),
        blocked_spawns: status.blocked.into(),
        blocked_shots: status.blocked_shots.into(),
        dropped_events: u64::from(events.dropped_high) << 32 | u64::from(events.dropped_low),
        worst_overlap: status.worst_overlap,
        wall_contacts: contacts_before + u64::from(status.contacts_in_step),
        capped_searches: capped_before + u64::from(status.capped_in_step),
        candidates_per_agent: status.sampled_candidates as f32
            / status.sampled_searches.max(1) as f32,
    }
}
