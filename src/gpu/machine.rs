//! A program made real on a device. Everything is created up front; a step only records.

use super::Gpu;
use super::program::{self, Kernel, Op, Program, Workgroups};
use super::shader::Compiled;
use crate::Error;
use std::collections::HashMap;
use wgpu::BufferUsages as Usage;

#[derive(Debug)]
pub(crate) struct Machine {
    buffers: Buffers,
    stages: Vec<(&'static str, Vec<Command>)>,
    /// Whether each buffer has traded places with its spare.
    swapped: bool,
}

#[derive(Debug)]
struct Buffers(HashMap<String, wgpu::Buffer>);

#[derive(Debug)]
enum Command {
    Run(Dispatch),
    Clear(wgpu::Buffer),
    Swap,
}

#[derive(Debug)]
struct Dispatch {
    pipeline: wgpu::ComputePipeline,
    /// Unswapped, then swapped.
    bind_groups: [wgpu::BindGroup; 2],
    workgroups: Workgroups,
}

impl Machine {
    pub fn new(gpu: &Gpu, program: &Program) -> Result<Self, Error> {
        let device = gpu.device();
        let shaders = program.shaders.iter().map(|shader| shader.compile());
        let shaders = shaders.collect::<Result<Vec<_>, _>>()?;
        let buffers = gpu.guarded(|| Buffers::new(gpu, &program.buffers))?;
        gpu.guarded(|| {
            let modules: Vec<_> =
                shaders.iter().map(|shader| shader.upload(device, "throng")).collect();
            let mut pipelines = HashMap::new();
            let mut command = |op: &Op| match op {
                Op::Swap => Command::Swap,
                Op::Clear(name) => Command::Clear(buffers.get(name, false).clone()),
                Op::Run(kernel) => {
                    let pipeline = (pipelines.entry((kernel.shader, kernel.entry)))
                        .or_insert_with(|| pipeline(device, &modules[kernel.shader], kernel.entry));
                    let shader = &shaders[kernel.shader];
                    let bind = |swapped| buffers.bind(device, pipeline, shader, kernel, swapped);
                    Command::Run(Dispatch {
                        bind_groups: [false, true].map(bind),
                        pipeline: pipeline.clone(),
                        workgroups: kernel.workgroups.clone(),
                    })
                }
            };
            let stages = (program.stages.iter())
                .map(|stage| (stage.name, stage.ops.iter().map(&mut command).collect()))
                .collect();
            Self { buffers, stages, swapped: false }
        })
    }

    pub fn buffer(&self, name: &str) -> &wgpu::Buffer {
        self.buffers.get(name, self.swapped)
    }

    pub fn stage_names(&self) -> Vec<&'static str> {
        self.stages.iter().map(|(name, _)| *name).collect()
    }

    /// Records one step. With a query set, stage n is timed by queries 2n and 2n + 1.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, timer: Option<&wgpu::QuerySet>) {
        let is_clear = |command: &Command| matches!(command, Command::Clear(_));
        for ((name, commands), first_query) in self.stages.iter().zip((0..).step_by(2)) {
            let chunks: Vec<_> = commands.chunk_by(|a, b| !is_clear(a) && !is_clear(b)).collect();
            for (index, chunk) in chunks.iter().enumerate() {
                if let [Command::Clear(buffer)] = chunk {
                    encoder.clear_buffer(buffer, 0, None);
                    continue;
                }
                let (is_first, is_last) = (index == 0, index + 1 == chunks.len());
                let timer = timer.filter(|_| is_first || is_last);
                let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
                    label: Some(name),
                    timestamp_writes: timer.map(|query_set| wgpu::ComputePassTimestampWrites {
                        query_set,
                        beginning_of_pass_write_index: is_first.then_some(first_query),
                        end_of_pass_write_index: is_last.then_some(first_query + 1),
                    }),
                });
                for command in *chunk {
                    match command {
                        Command::Run(dispatch) => {
                            dispatch.record(&mut pass, &self.buffers, self.swapped)
                        }
                        Command::Swap => self.swapped = !self.swapped,
                        Command::Clear(_) => unreachable!("a clear is a chunk of its own"),
                    }
                }
            }
        }
    }
}

impl Dispatch {
    fn record(&self, pass: &mut wgpu::ComputePass, buffers: &Buffers, swapped: bool) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_groups[usize::from(swapped)], &[]);
        match self.workgroups {
            Workgroups::Fixed([x, y]) => pass.dispatch_workgroups(x, y, 1),
            Workgroups::Indirect(name, triple) => {
                pass.dispatch_workgroups_indirect(buffers.get(name, false), triple * 12);
            }
        }
    }
}

impl Buffers {
    fn new(gpu: &Gpu, wanted: &[program::Buffer]) -> Self {
        let create = |wanted: &program::Buffer| {
            let usage = match wanted.uniform {
                true => Usage::UNIFORM,
                false if wanted.name.ends_with("_dispatch") => Usage::STORAGE | Usage::INDIRECT,
                false => Usage::STORAGE | Usage::VERTEX | Usage::COPY_SRC,
            };
            let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
                label: Some(&wanted.name),
                // Even an array with nothing in it must hold one element to be bound.
                size: wanted.size.max(64).next_multiple_of(16),
                usage: usage | Usage::COPY_DST,
                mapped_at_creation: false,
            });
            gpu.queue().write_buffer(&buffer, 0, &wanted.contents);
            (wanted.name.clone(), buffer)
        };
        Self(wanted.iter().map(create).collect())
    }

    fn get(&self, name: &str, swapped: bool) -> &wgpu::Buffer {
        let partner = || name.strip_prefix("spare_").map_or(format!("spare_{name}"), str::to_owned);
        let partner = swapped.then(|| self.0.get(&partner())).flatten();
        partner.or(self.0.get(name)).unwrap_or_else(|| panic!("the program has no buffer {name}"))
    }

    fn bind(
        &self,
        device: &wgpu::Device,
        pipeline: &wgpu::ComputePipeline,
        shader: &Compiled,
        kernel: &Kernel,
        swapped: bool,
    ) -> wgpu::BindGroup {
        let entries = shader.bindings(kernel.entry).into_iter().map(|(variable, binding)| {
            let alias = kernel.aliases.iter().find(|(aliased, _)| *aliased == variable);
            let buffer = self.get(alias.map_or(variable, |(_, name)| name), swapped);
            wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() }
        });
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(kernel.entry),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries.collect::<Vec<_>>(),
        })
    }
}

fn pipeline(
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
