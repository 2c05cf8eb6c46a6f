//! Read-backs of agents, attributes and events that are recorded into the host's encoder.

use super::Pending;
use crate::agent::State;
use crate::compile::{AgentField, Plan};
use crate::gpu::codegen::{Shader, base_shader, event_words};
use crate::gpu::passes::common::buffers::{self, EVENTS, STATUS};
use crate::gpu::passes::common::layout::{self, EventsHeader, NOBODY, Status};
use crate::gpu::{events, runtime::AgentPass, state::counters_of};
use crate::{Agent, AttributeTable, Counters, Error, Event, Simulation};
use bytemuck::pod_collect_to_vec;
use wgpu::BufferUsages as Usage;

pub(super) const ENTRY: &str = "pick";

pub(super) fn shader(plan: &Plan) -> Shader {
    base_shader(plan).with_file("export/pick")
}

impl Simulation {
    /// Requests every agent as it is after the steps recorded so far, in the order of their ids.
    pub fn request_agents(
        &self,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Pending<Vec<Agent>>, Error> {
        let report = self.plan.report();
        Ok(self.request_all(encoder, self.has_heights())?.map(report))
    }

    /// Like [`Self::request_agents`], but reads back only these ids. An id that no agent has is
    /// left out.
    pub fn request_agents_by_id(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        ids: &[u32],
    ) -> Result<Pending<Vec<Agent>>, Error> {
        let report = self.plan.report();
        Ok(self.request_picked(encoder, ids, self.has_heights())?.map(report))
    }

    /// Requests the attributes and the state of every agent, as they are after the steps recorded
    /// so far.
    pub fn request_attributes(
        &self,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Pending<AttributeTable>, Error> {
        let report = self.plan.report_attributes();
        Ok(self.request_all(encoder, true)?.map(move |state| report(&state)))
    }

    /// Like [`Self::request_attributes`], but reads back only these ids. An id that no agent has is
    /// left out.
    pub fn request_attributes_by_id(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        ids: &[u32],
    ) -> Result<Pending<AttributeTable>, Error> {
        let report = self.plan.report_attributes();
        Ok(self.request_picked(encoder, ids, true)?.map(move |state| report(&state)))
    }

    /// Waits for the GPU and reads every agent back, in the order of their ids.
    pub fn agents(&self) -> Result<Vec<Agent>, Error> {
        self.gpu.submit(|encoder| self.request_agents(encoder))??.wait()
    }

    /// Waits for the GPU, and reads the attributes and the state of every agent.
    pub fn attributes(&self) -> Result<AttributeTable, Error> {
        self.gpu.submit(|encoder| self.request_attributes(encoder))??.wait()
    }

    fn has_heights(&self) -> bool {
        self.plan.memory.has(AgentField::Height)
    }

    fn request_all(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        with_memory: bool,
    ) -> Result<Pending<State>, Error> {
        self.executor.pending.record(encoder);
        let buffers =
            buffers::of_agents(&self.plan).map(|(handle, _)| self.executor.buffer(handle));
        self.request_entries(encoder, buffers, self.plan.census.capacity as usize, with_memory)
    }

    fn request_picked(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        ids: &[u32],
        with_memory: bool,
    ) -> Result<Pending<State>, Error> {
        // An empty buffer cannot be bound.
        let mut ids = [ids, &[NOBODY]].concat();
        ids.sort_unstable();
        ids.dedup();
        let pass = match self.pick_pass.take() {
            Some(pass) => pass,
            None => AgentPass::new(&self.gpu, &shader(&self.plan), ENTRY)?,
        };
        // With every bit set, an entry that is not picked has the id NOBODY.
        let unpicked = |(_, bytes)| vec![u8::MAX; ids.len() * (bytes as usize).max(16)];
        let [wanted, motions, bodies, memory] = self.gpu.guarded(|| {
            let [motions, bodies, memory] = buffers::of_agents(&self.plan).map(unpicked);
            [bytemuck::cast_slice(&ids), &motions[..], &bodies, &memory].map(|contents| {
                self.gpu.filled("picked", contents, Usage::STORAGE | Usage::COPY_SRC)
            })
        })?;
        let own = [
            ("wanted_ids", &wanted),
            ("picked_motions", &motions),
            ("picked_bodies", &bodies),
            ("picked_memory", &memory),
        ];
        self.executor.pending.record(encoder);
        self.bind(&pass, &own).record(encoder);
        self.pick_pass = Some(pass);
        self.request_entries(encoder, [&motions, &bodies, &memory], ids.len(), with_memory)
    }

    /// Requests and takes the events since they were last taken, by step and then id.
    pub fn request_events(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Pending<Vec<Event>>, Error> {
        self.executor.pending.record(encoder);
        if self.plan.events_per_step == 0 {
            return Pending::record(&self.gpu, encoder, &[], |_| Vec::new());
        }
        let (buffer, steps_done) = (self.executor.buffer(EVENTS), self.steps_done);
        let each = event_words(&self.plan);
        let pending = Pending::record(&self.gpu, encoder, &[buffer.slice(..)], move |bytes| {
            let (header, list) = bytes[0].split_at(size_of::<EventsHeader>());
            let count = bytemuck::pod_read_unaligned::<EventsHeader>(header).count as usize;
            events::decode(&pod_collect_to_vec(&list[..4 * count * each]), each, steps_done)
        })?;
        encoder.clear_buffer(buffer, 0, Some(4));
        Ok(pending)
    }

    /// Requests the counters as they are after the steps recorded so far.
    pub fn request_counters(
        &self,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Pending<Counters>, Error> {
        self.executor.pending.record(encoder);
        let mut slices = vec![self.executor.buffer(STATUS).slice(..size_of::<Status>() as u64)];
        if self.plan.events_per_step > 0 {
            slices.push(self.executor.buffer(EVENTS).slice(..size_of::<EventsHeader>() as u64));
        }
        Pending::record(&self.gpu, encoder, &slices, |bytes| {
            let events = bytes.get(1).map(|header| bytemuck::pod_read_unaligned(header));
            counters_of(bytemuck::pod_read_unaligned(bytes[0]), events.unwrap_or_default())
        })
    }

    fn request_entries(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        buffers: [&wgpu::Buffer; 3],
        entries: usize,
        with_memory: bool,
    ) -> Result<Pending<State>, Error> {
        let slices = buffers.map(|buffer| buffer.slice(..));
        let wanted = &slices[..if with_memory { 3 } else { 2 }];
        Pending::record(&self.gpu, encoder, wanted, layout::unpacker(&self.plan, entries))
    }
}
