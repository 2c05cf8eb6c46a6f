//! A scene running on a GPU.

use super::layout::{self, Body, NOBODY, Status};
use super::program::{Program, TEXELS_IN_A_ROW};
use super::{Gpu, control::Control, machine::Machine, pace::Pace, sorting, stages};
use crate::agent::State;
use crate::scene::{plan::Plan, reading::Fault};
use crate::{Agent, Counters, Error, Scene};
use std::sync::Arc;
use std::time::Instant;

const MOST_STEPS_IN_A_SUBMISSION: u32 = 128;

/// A scene running on a GPU. The same scene, seed and adapter always give the same bytes.
#[derive(Debug)]
pub struct Simulation {
    pub(crate) gpu: Gpu,
    pub(crate) plan: Plan,
    pub(crate) machine: Machine,
    pub(super) steps_done: u64,
    pace: Pace,
    pub(super) bytes: u64,
    pub(crate) control: Control,
    pub(super) kept: Vec<String>,
    /// Made when a few agents are first asked for.
    pub(super) picking: Option<super::binding::AgentPass>,
}

impl Simulation {
    /// Compiles the scene and spawns its agents.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] if the scene is wrong, or larger than the device can hold.
    pub fn new(gpu: &Gpu, scene: &Scene) -> Result<Self, Error> {
        let plan = Plan::without_routes(scene)?;
        check_agents_fit(gpu, &plan)?;
        let plan = plan.with_routes()?;
        let program = stages::build(&plan);
        let mut simulation = Self::from_program(gpu, plan, &program)?;
        simulation.control.scene = scene.clone();
        Ok(simulation)
    }

    pub(crate) fn from_program(
        gpu: &Gpu,
        mut plan: Plan,
        program: &Program,
    ) -> Result<Self, Error> {
        check_fit(gpu, &plan, program)?;
        // A software driver's memory is the host's.
        plan.require_memory(2, if gpu.is_software() { program.bytes() } else { 0 })?;
        let state = plan.take_initial_state()?;
        let mut simulation = Self {
            gpu: gpu.clone(),
            machine: Machine::new(gpu, program)?,
            control: Control::new(gpu, &plan)?,
            plan,
            steps_done: 0,
            pace: Pace::up_to(MOST_STEPS_IN_A_SUBMISSION),
            bytes: program.bytes(),
            kept: program.kept.clone(),
            picking: None,
        };
        simulation.restore(&state)?;
        simulation.solve_fixed_routes()?;
        Ok(simulation)
    }

    /// Runs `steps` steps and waits for them.
    pub fn step(&mut self, steps: u64) -> Result<(), Error> {
        let (gpu, mut left) = (self.gpu.clone(), steps);
        while left > 0 {
            let (batch, started) = (left.min(self.pace.units().into()) as u32, Instant::now());
            if self.pace.units() > 1 {
                gpu.submit(|encoder| self.record(encoder, batch))?;
            } else {
                self.prepare_for_step();
                self.machine.submit_by_stage(&gpu, None)?;
                self.steps_done += 1;
            }
            gpu.wait()?;
            self.pace.learn(batch, started.elapsed());
            left -= u64::from(batch);
        }
        Ok(())
    }

    /// Records `steps` steps without waiting or allocating on the GPU. The encoder must be
    /// submitted, and before any later one that this simulation records into.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, steps: u32) {
        self.machine.backlog.record(encoder);
        for _ in 0..steps {
            self.prepare_for_step();
            self.machine.record(encoder, None);
            self.steps_done += 1;
        }
    }

    /// Steps run or recorded so far.
    pub fn steps_done(&self) -> u64 {
        self.steps_done
    }

    /// Waits for the GPU and reads every agent back, in the order of their ids.
    pub fn agents(&self) -> Result<Vec<Agent>, Error> {
        let mut state = State { agents: self.unsorted_agents()?, ..State::default() };
        if self.plan.height_slot().is_some() {
            state.memory = self.unsorted_memory()?;
        }
        Ok(self.plan.report()(living(&state)))
    }

    /// Waits for the GPU and reads its counters.
    pub fn counters(&self) -> Result<Counters, Error> {
        self.submit_changes()?;
        let words: Vec<u32> = self.gpu.read(self.machine.buffer("status"))?;
        let status: &Status =
            bytemuck::from_bytes(&bytemuck::cast_slice(&words)[..size_of::<Status>()]);
        let capped_before = u64::from(status.capped_high) << 32 | u64::from(status.capped_low);
        let contacts_before =
            u64::from(status.contacts_high) << 32 | u64::from(status.contacts_low);
        let events = self.events_header()?;
        Ok(Counters {
            arrived: status.arrived.into(),
            unreachable: status.unreachable.into(),
            blocked_spawns: status.blocked.into(),
            blocked_shots: status.blocked_shots.into(),
            dropped_events: u64::from(events.dropped_high) << 32 | u64::from(events.dropped_low),
            worst_overlap: status.worst_overlap,
            wall_contacts: contacts_before + u64::from(status.contacts_in_step),
            capped_searches: capped_before + u64::from(status.capped_in_step),
            candidates_per_agent: status.sampled_candidates as f32
                / status.sampled_searches.max(1) as f32,
        })
    }

    /// The bytes of GPU memory in this simulation's buffers.
    pub fn memory_bytes(&self) -> u64 {
        self.bytes
    }

    fn unsorted_agents(&self) -> Result<Vec<Agent>, Error> {
        self.submit_changes()?;
        let motions: Vec<f32> = self.gpu.read(self.machine.buffer("motions"))?;
        let bodies: Vec<Body> = self.gpu.read(self.machine.buffer("bodies"))?;
        Ok(layout::unpack(&motions, &bodies[..self.plan.agent_count as usize], self.plan.volume))
    }

    fn unsorted_memory(&self) -> Result<Vec<glam::Vec4>, Error> {
        let mut memory = self.gpu.read(self.machine.buffer("memory"))?;
        memory.truncate(self.plan.agent_count as usize * self.plan.memory_slots as usize);
        Ok(memory)
    }

    pub(crate) fn state(&self) -> Result<State, Error> {
        let (agents, memory) = (self.unsorted_agents()?, self.unsorted_memory()?);
        let read = |name: &String| Ok((name.clone(), self.gpu.read(self.machine.buffer(name))?));
        let shared = Arc::new(self.kept.iter().map(read).collect::<Result<_, Error>>()?);
        Ok(living(&State { step: self.steps_done as u32, agents, memory, shared }))
    }

    pub(crate) fn restore(&mut self, state: &State) -> Result<(), Error> {
        self.submit_changes()?;
        self.machine.backlog.disturb();
        let write = |name: &str, bytes: &[u8]| self.gpu.write(self.machine.buffer(name), bytes);
        let (motions, mut bodies) = layout::pack(&state.agents, self.plan.volume);
        let nobody = Body { id: NOBODY, group: 0, orientation: 0.0, rotation: 0.0 };
        bodies.resize(self.plan.agent_count as usize, nobody);
        state
            .shared
            .iter()
            .try_for_each(|(name, words)| write(name, bytemuck::cast_slice(words)))?;
        write("motions", bytemuck::cast_slice(&motions))?;
        write("bodies", bytemuck::cast_slice(&bodies))?;
        write("memory", bytemuck::cast_slice(&state.memory))?;
        write("status", bytemuck::bytes_of(&Status { step: state.step, ..Status::default() }))?;
        self.steps_done = state.step.into();
        self.restore_moving_routes(state)
    }
}

/// The entries that hold an agent, in the order of their ids.
pub(super) fn living(entries: &State) -> State {
    let mut state = entries.sorted_by_id();
    let alive = state.agents.partition_point(|agent| agent.id != NOBODY);
    state.memory.truncate(alive * state.memory.len() / state.agents.len().max(1));
    state.agents.truncate(alive);
    state
}

/// The most bytes in a buffer, and the most entries in a texture.
fn capacity(gpu: &Gpu) -> (u64, u64) {
    let limits = gpu.device().limits();
    let largest = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
    (largest, u64::from(limits.max_texture_dimension_2d) * TEXELS_IN_A_ROW)
}

/// Refuses more agents than the device holds, before any is spawned.
fn check_agents_fit(gpu: &Gpu, plan: &Plan) -> Result<(), Error> {
    let (largest, most_texels) = capacity(gpu);
    let widest = stages::agent_buffers(plan).map(|(_, bytes)| bytes).into_iter().fold(1, u64::max);
    let most = (largest / widest).min(most_texels / if plan.volume { 2 } else { 1 });
    let most = most.min(sorting::most_agents(most_texels));
    let name = gpu.device().adapter_info().name;
    if u64::from(plan.agent_count) > most {
        let cause = format!("{} agents are more than this adapter holds", plan.agent_count);
        let help = format!("{name} holds at most {most} agents of this scene");
        return Err(plan.too_many(Fault::new(cause).help(help)));
    }
    Ok(())
}

/// Refuses what the device cannot hold, before anything large is allocated.
pub(super) fn check_fit(gpu: &Gpu, plan: &Plan, program: &Program) -> Result<(), Error> {
    check_agents_fit(gpu, plan)?;
    let (limits, (largest, most_texels)) = (gpu.device().limits(), capacity(gpu));
    let name = gpu.device().adapter_info().name;
    let members = program.textures.iter().find(|texture| texture.name == "member_starts");
    if members.is_some_and(|table| table.texels > sorting::MOST_CELLS + 1) {
        let cause = "too many groups of this size are searched for their nearest member";
        return Err(plan.scene.explain(Fault::new(cause)));
    }
    if let Some(texture) = program.textures.iter().find(|texture| texture.texels > most_texels) {
        return Err(plan.scene.explain(Fault::new(format!(
            "the scene needs {} entries for its `{}`, and {name} allows {most_texels}",
            texture.texels, texture.name
        ))));
    }
    for buffer in &program.buffers {
        let allowed = if buffer.uniform { limits.max_uniform_buffer_binding_size } else { largest };
        if buffer.size > allowed {
            return Err(plan.scene.explain(Fault::new(format!(
                "the scene needs {} bytes for its `{}`, and {name} allows {allowed}",
                buffer.size, buffer.name
            ))));
        }
    }
    Ok(())
}
