//! A program's buffers and textures, and binding them to a kernel by name.

use super::Gpu;
use super::program::{Buffer, Kernel, Program, Texture};
use super::shader::Compiled;
use std::collections::HashMap;
use wgpu::{BufferUsages as Usage, TextureUsages as Texturing};

#[cfg(test)]
thread_local! {
    /// The buffers, textures and bind groups that this thread has made for simulations.
    pub(crate) static CREATED: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

pub(super) fn note_creation() {
    #[cfg(test)]
    CREATED.set(CREATED.get() + 1);
}

#[derive(Debug)]
pub(super) struct Resources {
    pub buffers: HashMap<String, wgpu::Buffer>,
    pub textures: HashMap<String, wgpu::TextureView>,
}

impl Resources {
    pub fn new(gpu: &Gpu, program: &Program) -> Self {
        let buffers = program.buffers.iter().map(|each| (each.name.clone(), buffer(gpu, each)));
        let textures = program.textures.iter().map(|each| (each.name.clone(), texture(gpu, each)));
        Self { buffers: buffers.collect(), textures: textures.collect() }
    }

    pub fn buffer(&self, name: &str, swapped: bool) -> &wgpu::Buffer {
        let partner = || name.strip_prefix("spare_").map_or(format!("spare_{name}"), str::to_owned);
        let partner = swapped.then(|| self.buffers.get(&partner())).flatten();
        partner.or(self.buffers.get(name)).unwrap_or_else(|| panic!("the program has no {name}"))
    }

    pub fn binding(&self, name: &str, swapped: bool) -> wgpu::BindingResource<'_> {
        match self.textures.get(name) {
            Some(view) => wgpu::BindingResource::TextureView(view),
            None => self.buffer(name, swapped).as_entire_binding(),
        }
    }

    pub fn bind(
        &self,
        device: &wgpu::Device,
        pipeline: &wgpu::ComputePipeline,
        shader: &Compiled,
        kernel: &Kernel,
        swapped: bool,
    ) -> wgpu::BindGroup {
        note_creation();
        let entries = shader.bindings(kernel.entry).into_iter().map(|(variable, binding)| {
            let resource = self.binding(kernel.resource_of(variable), swapped);
            wgpu::BindGroupEntry { binding, resource }
        });
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(kernel.entry),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries.collect::<Vec<_>>(),
        })
    }
}

pub(super) fn buffer(gpu: &Gpu, wanted: &Buffer) -> wgpu::Buffer {
    note_creation();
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
    buffer
}

pub(super) fn texture(gpu: &Gpu, wanted: &Texture) -> wgpu::TextureView {
    note_creation();
    let [width, height] = wanted.shape();
    let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: Some(&wanted.name),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wanted.format,
        usage: Texturing::TEXTURE_BINDING
            | Texturing::STORAGE_BINDING
            | Texturing::COPY_DST
            | Texturing::COPY_SRC,
        view_formats: &[],
    });
    if !wanted.contents.is_empty() {
        let mut bytes = wanted.contents.clone();
        bytes.resize(wanted.bytes() as usize, 0);
        let bytes_per_row = Some((wanted.bytes() / u64::from(height)) as u32);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
        gpu.queue().write_texture(texture.as_image_copy(), &bytes, layout, texture.size());
    }
    texture.create_view(&Default::default())
}
