//! A program's resources and pipelines on a device. All are created up front; a step only records.

use super::Gpu;
use super::handles::{BufferHandle, Handle, OnDemand, Texture};
use super::pending::PendingChanges;
use super::pipelines::{compute_pipeline, upload};
use super::program::{Op, Pass, Program, Workgroups};
use super::resources::Resources;
use crate::Error;
use crate::gpu::codegen::{Compiled, Workarounds};
use std::collections::HashMap;

#[derive(Debug)]
pub(crate) struct Executor {
    /// The current program, which a live change is compared with to find what to write and rebind.
    pub program: Program,
    pub pending: PendingChanges,
    pub(super) device: wgpu::Device,
    pub(super) shaders: Vec<Compiled>,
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
        let (device, shaders) = (gpu.device(), compile(program, gpu.workarounds)?);
        let resources = gpu.guarded(|| Resources::new(gpu, program))?;
        gpu.guarded(|| {
            let modules =
                Vec::from_iter(shaders.iter().map(|shader| upload(device, shader, "throng")));
            let mut pipelines = HashMap::new();
            let mut command = |op: &Op| match op {
                Op::Swap => Command::Swap,
                Op::Run(kernel) => {
                    let (shader, module) = (&shaders[kernel.shader.0], &modules[kernel.shader.0]);
                    let pipeline = (pipelines.entry((kernel.shader, kernel.entry)))
                        .or_insert_with(|| compute_pipeline(device, module, kernel.entry));
                    Command::Run(Dispatch {
                        bind_groups: resources.bind(device, pipeline, shader, kernel),
                        pipeline: pipeline.clone(),
                        workgroups: kernel.workgroups,
                    })
                }
            };
            let commands = program
                .all_passes()
                .map(|pass| pass.ops.iter().map(&mut command).collect())
                .collect();
            let (program, pending) = (program.clone(), PendingChanges::default());
            Self {
                program,
                pending,
                device: device.clone(),
                shaders,
                resources,
                commands,
                swapped: false,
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
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, steps: u32) {
        self.record_changes(encoder);
        let mut pass = begin_pass(encoder, "steps", None);
        for _ in 0..steps {
            (0..self.program.passes.len()).for_each(|stage| self.record_stage(&mut pass, stage));
        }
    }

    /// Submits one step with each stage on its own, for a step that may be too long for a driver.
    pub fn submit_by_stage(
        &mut self,
        gpu: &Gpu,
        timer: Option<&wgpu::QuerySet>,
    ) -> Result<(), Error> {
        (0..self.program.passes.len())
            .try_for_each(|stage| gpu.submit(|encoder| self.record_alone(encoder, stage, timer)))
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
        self.record_stage(&mut pass, stage);
    }

    fn record_stage(&mut self, pass: &mut wgpu::ComputePass, stage: usize) {
        for command in &self.commands[stage] {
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
    let shaders = program.shaders.iter().map(|shader| shader.compile(workarounds));
    let shaders = shaders.collect::<Result<Vec<_>, _>>()?;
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
