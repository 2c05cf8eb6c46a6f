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
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(name),
            ..Default::default()
        });
        for command in &self.commands[index] {
            if let Command::Run(dispatch) = command {
                dispatch.record(&mut pass, &self.resources, self.swapped);
            }
        }
    }

    /// Records one step. With a query set, pass n is timed by queries 2n and 2n + 1.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, timer: Option<&wgpu::QuerySet>) {
        self.pending.record(encoder);
        (0..self.program.passes.len()).for_each(|index| self.record_pass(encoder, index, timer));
    }

    /// Submits one step with each pass on its own, for a step that may be too long for a driver.
    pub fn submit_by_pass(
        &mut self,
        gpu: &Gpu,
        timer: Option<&wgpu::QuerySet>,
    ) -> Result<(), Error> {
        (0..self.program.passes.len()).try_for_each(|index| {
            gpu.submit(|encoder| {
                self.pending.record(encoder);
                self.record_pass(encoder, index, timer);
            })
        })
    }

    fn record_pass(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        index: usize,
        timer: Option<&wgpu::QuerySet>,
    ) {
        if index == 0
            && self.pending.take_stale()
            && let Some((buffer, redo)) = self.program.after_change
        {
            encoder.clear_buffer(self.buffer(buffer), 0, None);
            self.record_on_demand(encoder, redo);
        }
        let first_query = 2 * index as u32;
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(self.program.passes[index].name),
            timestamp_writes: timer.map(|query_set| wgpu::ComputePassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: Some(first_query),
                end_of_pass_write_index: Some(first_query + 1),
            }),
        });
        for command in &self.commands[index] {
            match command {
                Command::Run(dispatch) => dispatch.record(&mut pass, &self.resources, self.swapped),
                Command::Swap => self.swapped = !self.swapped,
            }
        }
    }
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
