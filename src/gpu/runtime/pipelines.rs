//! Compiled shaders on a device.

use crate::gpu::codegen::Compiled;

#[cfg(test)]
thread_local! {
    /// The modules that this thread has made. Every new pipeline needs a new module.
    pub(crate) static UPLOADS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

pub(crate) fn upload(device: &wgpu::Device, shader: &Compiled, label: &str) -> wgpu::ShaderModule {
    #[cfg(test)]
    UPLOADS.set(UPLOADS.get() + 1);
    device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some(label),
        source: wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(shader.module.clone())),
    })
}

pub(crate) fn compute_pipeline(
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
