//! Compiled shaders on a device.

use super::Gpu;
use super::device::IN_A_BROWSER;
use super::program::{Op, Pass, ShaderId};
use super::recent::PipelineSource;
use crate::{Error, gpu::codegen::Compiled};
use rayon::prelude::*;
use std::{collections::HashMap, sync::Arc};

type EntryPoint = (ShaderId, &'static str);
pub(super) type Built = HashMap<EntryPoint, wgpu::ComputePipeline>;

/// The pipelines that some passes need, before they are built.
pub(super) struct Pipelines(Vec<Wanted>);

type Wanted = (EntryPoint, wgpu::ShaderModule, PipelineSource);

impl Pipelines {
    pub fn of(gpu: &Gpu, shaders: &[Compiled], passes: &[&Pass]) -> Result<Self, Error> {
        let (mut wanted, mut modules) = (Vec::<Wanted>::new(), HashMap::new());
        gpu.guarded(|| {
            for op in passes.iter().flat_map(|pass| &pass.ops) {
                let Op::Run(kernel) = op else { continue };
                let (module, wgsl) = modules.entry(kernel.shader).or_insert_with(|| {
                    let shader = &shaders[kernel.shader.0];
                    (upload(gpu.device(), shader, "throng"), Arc::<str>::from(&*shader.source))
                });
                if wanted.iter().all(|(known, ..)| *known != (kernel.shader, kernel.entry)) {
                    let source = PipelineSource { entry: kernel.entry, wgsl: wgsl.clone() };
                    wanted.push(((kernel.shader, kernel.entry), module.clone(), source));
                }
            }
        })?;
        Ok(Self(wanted))
    }

    pub fn build_in_turn(&self, gpu: &Gpu) -> Result<Built, Error> {
        self.0.iter().map(|wanted| build(gpu, wanted)).collect()
    }

    /// The last of a step's shaders are its largest, so they start first.
    pub fn build_side_by_side(&self, gpu: &Gpu) -> Result<Built, Error> {
        if !gpu.serves_threads() {
            return self.build_in_turn(gpu);
        }
        self.0.iter().rev().par_bridge().map(|wanted| build(gpu, wanted)).collect()
    }
}

fn build(
    gpu: &Gpu,
    (entry_point, module, source): &Wanted,
) -> Result<(EntryPoint, wgpu::ComputePipeline), Error> {
    let compile = || gpu.guarded(|| compute_pipeline(gpu, module, source.entry));
    Ok((*entry_point, gpu.recent_pipelines.get_or_build(source, compile)?))
}

#[cfg(test)]
thread_local! {
    /// The modules that this thread has made. Every new pipeline needs a new module.
    pub(crate) static UPLOADS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

pub(crate) fn upload(device: &wgpu::Device, shader: &Compiled, label: &str) -> wgpu::ShaderModule {
    #[cfg(test)]
    UPLOADS.set(UPLOADS.get() + 1);
    let source = if IN_A_BROWSER {
        // wgpu would write the module as WGSL again, and drop `@size` on the way.
        wgpu::ShaderSource::Wgsl(shader.source.as_str().into())
    } else {
        wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(shader.module.clone()))
    };
    device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
}

pub(crate) fn compute_pipeline(
    gpu: &Gpu,
    module: &wgpu::ShaderModule,
    entry: &str,
) -> wgpu::ComputePipeline {
    gpu.device().create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some(entry),
        layout: None,
        module,
        entry_point: Some(entry),
        // Every shader writes its workgroup memory before reading it.
        compilation_options: wgpu::PipelineCompilationOptions {
            zero_initialize_workgroup_memory: false,
            ..Default::default()
        },
        cache: gpu.pipeline_cache.as_ref(),
    })
}
