//! Reading a simulation's agents and state back, and writing a state.

use super::Simulation;
use super::passes::common::buffers::{BODIES, MEMORY, MOTIONS, STATUS};
use super::passes::common::layout::{self, Body, EventsHeader, NOBODY, Status};
use super::passes::weapons::PROJECTILE_POOL;
use super::runtime::Storage;
use crate::agent::State;
use crate::ballistics::{PoolEntry, Projectile};
use crate::compile::{AgentField, overlaps};
use crate::{Agent, Counters, Error};
use bytemuck::Pod;
use std::sync::Arc;

impl Simulation {
    /// Waits for the GPU and reads every agent back, in the order of their ids.
    pub fn agents(&self) -> Result<Vec<Agent>, Error> {
        let mut state = State { agents: self.unsorted_agents()?, ..State::default() };
        if self.plan.memory.has(AgentField::Height) {
            state.memory = self.unsorted_memory()?;
        }
        Ok(self.plan.report()(occupied_entries(&state)))
    }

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

    fn unsorted_agents(&self) -> Result<Vec<Agent>, Error> {
        self.submit_changes()?;
        let (entries, volume) = (self.plan.census.capacity as usize, self.plan.space.volume);
        let motions = self.read(MOTIONS, entries * layout::motion_floats(volume))?;
        Ok(layout::unpack(&motions, &self.read(BODIES, entries)?, volume))
    }

    fn unsorted_memory(&self) -> Result<Vec<glam::Vec4>, Error> {
        self.read(MEMORY, self.plan.census.capacity as usize * self.plan.memory.width as usize)
    }

    pub(crate) fn state(&self) -> Result<State, Error> {
        let (agents, memory) = (self.unsorted_agents()?, self.unsorted_memory()?);
        let persistent = self.executor.program.persistent.iter();
        let shared = persistent
            .map(|&(name, handle)| Ok((name.into(), self.gpu.read(self.executor.buffer(handle))?)));
        let shared = shared.chain(self.route_state()?.into_iter().map(Ok));
        let shared = Arc::new(shared.collect::<Result<_, Error>>()?);
        Ok(occupied_entries(&State { step: self.steps_done as u32, agents, memory, shared }))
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

/// The entries that hold an agent, in the order of their ids.
pub(super) fn occupied_entries(entries: &State) -> State {
    let mut state = entries.sorted_by_id();
    let alive = state.agents.partition_point(|agent| agent.id != NOBODY);
    state.memory.truncate(alive * state.memory.len() / state.agents.len().max(1));
    state.agents.truncate(alive);
    state
}
