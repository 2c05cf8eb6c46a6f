//! A program's resources and pipelines on a device. All are created up front; a step only records.

use super::Gpu;
use super::handles::{BufferHandle, Handle, OnDemand, Texture};
use super::pending::PendingChanges;
use super::pipelines::{Built, Pipelines};
use super::program::{Op, Pass, Program, Workgroups};
use super::resources::Resources;
use crate::Error;
use crate::gpu::codegen::{Compiled, Workarounds};
use rayon::prelude::*;
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Executor {
    /// The current program, which a live change is compared with to find what to write and rebind.
    pub program: Program,
    pub pending: PendingChanges,
    pub(super) device: wgpu::Device,
    pub(super) shaders: Arc<Vec<Compiled>>,
    pub(super) resources: Resources,
    /// For each of [`Program::all_passes`], a command for each op.
    pub(super) commands: Vec<Vec<Command>>,
    /// Whether the halves of each double buffer are swapped.
    pub(super) swapped: bool,
}

#[derive(Debug)]
pub(super) enum Command {
    Run(Dispatch),
    Swap,
}

#[derive(Debug)]
pub(super) struct Dispatch {
    pub pipeline: wgpu::ComputePipeline,
    /// With the double buffers unswapped, then swapped.
    pub bind_groups: [wgpu::BindGroup; 2],
    pub workgroups: Workgroups,
}

impl Executor {
    pub fn new(gpu: &Gpu, program: &Program) -> Result<Self, Error> {
        Self::meanwhile(gpu, program, Ok, |executor| executor)
    }

    /// Builds an executor, and hands it to `start` as soon as it can run its passes on demand. The
    /// pipelines of its steps are built meanwhile, and added to the executor that `find` finds in
    /// the result.
    pub fn meanwhile<T>(
        gpu: &Gpu,
        program: &Program,
        start: impl FnOnce(Self) -> Result<T, Error>,
        find: impl FnOnce(&mut T) -> &mut Self,
    ) -> Result<T, Error> {
        let shaders = Arc::new(compile(program, gpu.workarounds)?);
        let passes = Vec::from_iter(program.all_passes());
        let (of_steps, on_demand) = passes.split_at(passes.len() - program.on_demand.len());
        let (later, sooner) =
            (Pipelines::of(gpu, &shaders, of_steps)?, Pipelines::of(gpu, &shaders, on_demand)?);
        let (later, started) = gpu.side_by_side(
            || later.build_side_by_side(gpu),
            || {
                let mut executor = Self {
                    program: program.clone(),
                    pending: PendingChanges::default(),
                    device: gpu.device().clone(),
                    shaders: shaders.clone(),
                    resources: gpu.guarded(|| Resources::new(gpu, program))?,
                    commands: Vec::from_iter(passes.iter().map(|_| Vec::new())),
                    swapped: false,
                };
                executor.add_commands(
                    gpu,
                    of_steps.len(),
                    on_demand,
                    &sooner.build_in_turn(gpu)?,
                )?;
                start(executor)
            },
        );
        let mut started = started?;
        find(&mut started).add_commands(gpu, 0, of_steps, &later?)?;
        Ok(started)
    }

    /// `first` is the index of the first of these among [`Program::all_passes`].
    fn add_commands(
        &mut self,
        gpu: &Gpu,
        first: usize,
        passes: &[&Pass],
        built: &Built,
    ) -> Result<(), Error> {
        let Self { commands, shaders, resources, .. } = self;
        let command = |op: &Op| match op {
            Op::Swap => Command::Swap,
            Op::Run(kernel) => {
                let (shader, pipeline) =
                    (&shaders[kernel.shader.0], &built[&(kernel.shader, kernel.entry)]);
                Command::Run(Dispatch {
                    bind_groups: resources.bind(gpu.device(), pipeline, shader, kernel),
                    pipeline: pipeline.clone(),
                    workgroups: kernel.workgroups,
                })
            }
        };
        gpu.guarded(|| {
            for (commands, pass) in commands[first..].iter_mut().zip(passes) {
                *commands = pass.ops.iter().map(command).collect();
            }
        })
    }

    pub fn buffer(&self, handle: impl BufferHandle) -> &wgpu::Buffer {
        self.resources.buffer(handle.name(), self.swapped)
    }

    pub fn texture<T>(&self, handle: Texture<T>) -> &wgpu::Texture {
        self.resources.textures[handle.name()].texture()
    }

    /// The buffer or the texture that a shader names.
    pub(super) fn binding(&self, name: &str) -> wgpu::BindingResource<'_> {
        self.resources.binding(name, self.swapped)
    }

    pub fn record_on_demand(&self, encoder: &mut wgpu::CommandEncoder, OnDemand(name): OnDemand) {
        let index = self.program.all_passes().position(|pass| pass.name == name);
        let index = index.unwrap_or_else(|| panic!("the program has no pass `{name}`"));
        let mut pass = begin_pass(encoder, name, None);
        for command in &self.commands[index] {
            if let Command::Run(dispatch) = command {
                dispatch.record(&mut pass, &self.resources, self.swapped);
            }
        }
    }

    /// Records steps as one compute pass. wgpu makes command buffers for each pass, and Metal loses
    /// the device when 4,096 of them wait to be submitted.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, steps_done: u32, steps: u32) {
        self.record_changes(encoder);
        let mut pass = begin_pass(encoder, "steps", None);
        for step in 0..steps {
            let passes = self.program.passes_after(steps_done.wrapping_add(step));
            passes.for_each(|index| self.record_pass(&mut pass, index));
        }
    }

    /// Submits one step with each stage on its own, for a step that may be too long for a driver.
    pub fn submit_by_stage(
        &mut self,
        gpu: &Gpu,
        steps_done: u32,
        timer: Option<&wgpu::QuerySet>,
    ) -> Result<(), Error> {
        self.program.passes_after(steps_done).enumerate().try_for_each(|(stage, index)| {
            gpu.submit(|encoder| self.record_alone(encoder, stage, index, timer))
        })
    }

    /// Records the host's changes, and redoes what the last step prepared for the next.
    fn record_changes(&self, encoder: &mut wgpu::CommandEncoder) {
        self.pending.record(encoder);
        if self.pending.take_stale()
            && let Some((buffer, redo)) = self.program.after_change
        {
            encoder.clear_buffer(self.buffer(buffer), 0, None);
            self.record_on_demand(encoder, redo);
        }
    }

    fn record_alone(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        stage: usize,
        index: usize,
        timer: Option<&wgpu::QuerySet>,
    ) {
        if stage == 0 {
            self.record_changes(encoder);
        }
        let timestamps = timer.map(|query_set| wgpu::ComputePassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: Some(2 * stage as u32),
            end_of_pass_write_index: Some(2 * stage as u32 + 1),
        });
        let mut pass = begin_pass(encoder, self.program.passes[stage].name, timestamps);
        self.record_pass(&mut pass, index);
    }

    /// `index` counts [`Program::all_passes`].
    fn record_pass(&mut self, pass: &mut wgpu::ComputePass, index: usize) {
        for command in &self.commands[index] {
            match command {
                Command::Run(dispatch) => dispatch.record(pass, &self.resources, self.swapped),
                Command::Swap => self.swapped = !self.swapped,
            }
        }
    }
}

#[cfg(test)]
thread_local! {
    /// The compute passes that this thread's executors have begun.
    pub(crate) static PASSES_BEGUN: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    name: &str,
    timestamp_writes: Option<wgpu::ComputePassTimestampWrites>,
) -> wgpu::ComputePass<'a> {
    #[cfg(test)]
    PASSES_BEGUN.set(PASSES_BEGUN.get() + 1);
    encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some(name), timestamp_writes })
}

/// Compiles the program's shaders, and checks that it has every resource that its kernels use.
fn compile(program: &Program, workarounds: Workarounds) -> Result<Vec<Compiled>, Error> {
    let shaders = program.shaders.par_iter().map(|shader| shader.compile(workarounds));
    // Collected first, so that the error is that of the first faulty shader.
    let shaders = shaders.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, _>>()?;
    for Pass { name: pass, ops } in program.all_passes() {
        for op in ops {
            let Op::Run(kernel) = op else { continue };
            let mut wanted = shaders[kernel.shader.0]
                .uses(kernel.entry)
                .map(|used| kernel.resource_for(used.resource));
            if let Some(missing) =
                wanted.find(|&name| program.sizes().all(|(known, _)| known != name))
            {
                let entry = kernel.entry;
                return Err(Error::Device(format!(
                    "`{entry}` in the pass `{pass}` uses `{missing}`, which no stage adds"
                )));
            }
        }
    }
    Ok(shaders)
}

impl Dispatch {
    fn record(&self, pass: &mut wgpu::ComputePass, resources: &Resources, swapped: bool) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_groups[usize::from(swapped)], &[]);
        match self.workgroups {
            Workgroups::Fixed([x, y]) => pass.dispatch_workgroups(x, y, 1),
            Workgroups::Indirect(counts, nth) => {
                pass.dispatch_workgroups_indirect(resources.buffer(counts.name(), false), nth * 12);
            }
        }
    }
}
