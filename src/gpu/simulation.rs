//! A scene running on a GPU.

use super::control::Control;
use super::passes::population::SOURCES;
use super::runtime::{AgentPass, BatchSize, BoundPass, Executor, Gpu};
use crate::{Error, compile::Plan, timing::Instant};

/// A scene running on a GPU. The same scene, seed and adapter always give the same bytes.
#[derive(Debug)]
pub struct Simulation {
    pub(crate) gpu: Gpu,
    pub(crate) plan: Plan,
    pub(crate) executor: Executor,
    pub(super) steps_done: u64,
    /// Steps in a submission.
    pub(super) batch_size: BatchSize,
    pub(crate) control: Control,
    /// Built at the first call of [`Self::request_agents_by_id`].
    pub(super) pick_pass: Option<AgentPass>,
}

impl Simulation {
    /// Runs `steps` steps and waits for them.
    pub fn step(&mut self, steps: u64) -> Result<(), Error> {
        self.gpu.clone().block_on(self.step_async(steps))
    }

    /// [`Self::step`] for a browser; see [`Gpu::wait_async`].
    pub async fn step_async(&mut self, steps: u64) -> Result<(), Error> {
        let (gpu, mut left) = (self.gpu.clone(), steps);
        while left > 0 {
            let (batch, started) =
                (left.min(self.batch_size.units().into()) as u32, Instant::now());
            if self.batch_size.units() > 1 {
                gpu.submit(|encoder| self.record(encoder, batch))?;
            } else {
                self.prepare_for_step();
                self.executor.submit_by_stage(&gpu, self.steps_done as u32, None)?;
                self.count_steps(1);
            }
            gpu.wait_async().await?;
            self.batch_size.adjust(batch, started.elapsed());
            left -= u64::from(batch);
        }
        Ok(())
    }

    /// Records `steps` steps as one compute pass, without waiting or allocating on the GPU. The
    /// encoder must be submitted, and before any later encoder that this simulation records into.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, steps: u32) {
        self.executor.pending.record(encoder);
        let mut left = steps;
        while left > 0 {
            self.prepare_for_step();
            // Sources need new numbers in the step that wraps the GPU's 32-bit step number.
            let before_wrap = u32::MAX - self.steps_done as u32;
            let batch = left.min(before_wrap.max(1));
            self.executor.record(encoder, self.steps_done as u32, batch);
            self.count_steps(batch);
            left -= batch;
        }
    }

    pub(super) fn count_steps(&mut self, steps: u32) {
        self.steps_done += u64::from(steps);
        self.plan.advance_to(self.steps_done as u32);
    }

    /// Steps run or recorded so far.
    pub fn steps_done(&self) -> u64 {
        self.steps_done
    }

    /// The bytes of GPU memory in this simulation's buffers.
    pub fn memory_bytes(&self) -> u64 {
        self.executor.program.bytes()
    }

    /// The compute dispatches in a step in which agents steer.
    pub fn dispatches_per_step(&self) -> usize {
        self.executor.program.dispatches_in_a_step()
    }

    /// Submits the pending changes, ahead of a read that has no encoder of the host's.
    pub(super) fn submit_changes(&self) -> Result<(), Error> {
        if self.executor.pending.is_empty() {
            return self.gpu.check_failure();
        }
        self.gpu.submit(|encoder| self.executor.pending.record(encoder))
    }

    /// Call before each step is recorded.
    pub(super) fn prepare_for_step(&mut self) {
        if self.plan.population.prepare_for_step(self.steps_done) {
            self.executor.rewrite(&self.gpu, SOURCES, &self.plan.population.sources);
        }
    }

    /// Binds a pass over the agents that runs outside a step. `own` are its other buffers, by name.
    pub(crate) fn bind(&self, pass: &AgentPass, own: &[(&str, &wgpu::Buffer)]) -> BoundPass {
        pass.bind(&self.executor, self.plan.census.capacity, own)
    }
}
