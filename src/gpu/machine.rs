//! A program made real on a device. Everything is created up front; a step only records.

use super::program::{Op, Program, Workgroups};
use super::resources::Resources;
use super::sorting::{COUNTS, RECOUNT};
use super::{Gpu, control::Backlog, shader::Compiled};
use crate::Error;
use std::collections::HashMap;

#[derive(Debug)]
pub(crate) struct Machine {
    pub(super) resources: Resources,
    pub(super) stages: Vec<(&'static str, Vec<Command>)>,
    pub(super) chores: Vec<(&'static str, Vec<Command>)>,
    /// Whether each buffer has traded places with its spare.
    swapped: bool,
    /// What it was last given, to tell what a live change must write and bind anew.
    pub(super) program: Program,
    pub(super) shaders: Vec<Compiled>,
    pub backlog: Backlog,
}

#[derive(Debug)]
pub(super) enum Command {
    Run(Dispatch),
    Swap,
}

#[derive(Debug)]
pub(super) struct Dispatch {
    pub pipeline: wgpu::ComputePipeline,
    /// Unswapped, then swapped.
    pub bind_groups: [wgpu::BindGroup; 2],
    pub workgroups: Workgroups,
}

impl Machine {
    pub fn new(gpu: &Gpu, program: &Program) -> Result<Self, Error> {
        let device = gpu.device();
        let shaders = program.shaders.iter().map(|shader| shader.compile());
        let shaders = shaders.collect::<Result<Vec<_>, _>>()?;
        let resources = gpu.guarded(|| Resources::new(gpu, program))?;
        gpu.guarded(|| {
            let modules: Vec<_> =
                shaders.iter().map(|shader| shader.upload(device, "throng")).collect();
            let mut pipelines = HashMap::new();
            let mut command = |op: &Op| match op {
                Op::Swap => Command::Swap,
                Op::Run(kernel) => {
                    let pipeline = (pipelines.entry((kernel.shader, kernel.entry)))
                        .or_insert_with(|| pipeline(device, &modules[kernel.shader], kernel.entry));
                    let shader = &shaders[kernel.shader];
                    let bind = |swapped| resources.bind(device, pipeline, shader, kernel, swapped);
                    Command::Run(Dispatch {
                        bind_groups: [false, true].map(bind),
                        pipeline: pipeline.clone(),
                        workgroups: kernel.workgroups.clone(),
                    })
                }
            };
            let [stages, chores] = [&program.stages, &program.chores].map(|stages| {
                stages
                    .iter()
                    .map(|stage| (stage.name, stage.ops.iter().map(&mut command).collect()))
                    .collect()
            });
            let (program, backlog) = (program.clone(), Backlog::default());
            Self { resources, stages, chores, swapped: false, program, shaders, backlog }
        })
    }

    pub fn buffer(&self, name: &str) -> &wgpu::Buffer {
        self.resources.buffer(name, self.swapped)
    }

    /// The buffer or the texture of this name.
    pub fn binding(&self, name: &str) -> wgpu::BindingResource<'_> {
        self.resources.binding(name, self.swapped)
    }

    pub fn record_chore(&self, encoder: &mut wgpu::CommandEncoder, name: &str) {
        let label = Some(name);
        let mut pass = encoder
            .begin_compute_pass(&wgpu::ComputePassDescriptor { label, ..Default::default() });
        for command in self.chores.iter().filter(|chore| chore.0 == name).flat_map(|chore| &chore.1)
        {
            if let Command::Run(dispatch) = command {
                dispatch.record(&mut pass, &self.resources, self.swapped);
            }
        }
    }

    /// Records one step. With a query set, stage n is timed by queries 2n and 2n + 1.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, timer: Option<&wgpu::QuerySet>) {
        self.backlog.record(encoder);
        (0..self.stages.len()).for_each(|stage| self.record_stage(encoder, stage, timer));
    }

    /// Submits one step with each stage on its own, for a step that may be too long for a driver.
    pub fn submit_by_stage(
        &mut self,
        gpu: &Gpu,
        timer: Option<&wgpu::QuerySet>,
    ) -> Result<(), Error> {
        (0..self.stages.len()).try_for_each(|stage| {
            gpu.submit(|encoder| {
                self.backlog.record(encoder);
                self.record_stage(encoder, stage, timer);
            })
        })
    }

    fn recount_if_disturbed(&self, encoder: &mut wgpu::CommandEncoder) {
        if self.backlog.take_disturbance() && self.chores.iter().any(|chore| chore.0 == RECOUNT) {
            encoder.clear_buffer(self.buffer(COUNTS), 0, None);
            self.record_chore(encoder, RECOUNT);
        }
    }

    fn record_stage(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        stage: usize,
        timer: Option<&wgpu::QuerySet>,
    ) {
        if stage == 0 {
            self.recount_if_disturbed(encoder);
        }
        let ((name, commands), first_query) = (&self.stages[stage], 2 * stage as u32);
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(name),
            timestamp_writes: timer.map(|query_set| wgpu::ComputePassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: Some(first_query),
                end_of_pass_write_index: Some(first_query + 1),
            }),
        });
        for command in commands {
            match command {
                Command::Run(dispatch) => dispatch.record(&mut pass, &self.resources, self.swapped),
                Command::Swap => self.swapped = !self.swapped,
            }
        }
    }
}

impl Dispatch {
    fn record(&self, pass: &mut wgpu::ComputePass, resources: &Resources, swapped: bool) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_groups[usize::from(swapped)], &[]);
        match self.workgroups {
            Workgroups::Fixed([x, y]) => pass.dispatch_workgroups(x, y, 1),
            Workgroups::Indirect(name, triple) => {
                pass.dispatch_workgroups_indirect(resources.buffer(name, false), triple * 12);
            }
        }
    }
}

pub(crate) fn pipeline(
    device: &wgpu::Device,
    module: &wgpu::ShaderModule,
    entry: &str,
) -> wgpu::ComputePipeline {
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some(entry),
        layout: None,
        module,
        entry_point: Some(entry),
        // Every shader writes its workgroup memory before reading it.
        compilation_options: wgpu::PipelineCompilationOptions {
            zero_initialize_workgroup_memory: false,
            ..Default::default()
        },
        cache: None,
    })
}
