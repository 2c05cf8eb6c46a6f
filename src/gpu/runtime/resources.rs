//! A program's buffers and textures, and binding them to a kernel.

use super::Gpu;
use super::program::{BufferSpec, Kernel, Program, TextureSpec, Usage};
use crate::gpu::codegen::Compiled;
use std::collections::HashMap;
use wgpu::{BufferUsages, TextureUsages};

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
    pub buffers: HashMap<&'static str, wgpu::Buffer>,
    pub textures: HashMap<&'static str, wgpu::TextureView>,
    /// For each half of a double buffer, the other.
    other_halves: HashMap<&'static str, &'static str>,
}

impl Resources {
    pub fn new(gpu: &Gpu, program: &Program) -> Self {
        Self {
            buffers: program.buffers.iter().map(|each| (each.name, buffer(gpu, each))).collect(),
            textures: program.textures.iter().map(|each| (each.name, texture(gpu, each))).collect(),
            other_halves: program
                .double_buffers
                .iter()
                .flat_map(|&[a, b]| [(a, b), (b, a)])
                .collect(),
        }
    }

    pub fn buffer(&self, name: &str, swapped: bool) -> &wgpu::Buffer {
        let name = self.other_halves.get(name).filter(|_| swapped).map_or(name, |other| other);
        self.buffers.get(name).unwrap_or_else(|| panic!("the program has no `{name}`"))
    }

    pub fn binding(&self, name: &str, swapped: bool) -> wgpu::BindingResource<'_> {
        match self.textures.get(name) {
            Some(view) => wgpu::BindingResource::TextureView(view),
            None => self.buffer(name, swapped).as_entire_binding(),
        }
    }

    /// The kernel's bind groups: with the double buffers unswapped, then swapped.
    pub fn bind(
        &self,
        device: &wgpu::Device,
        pipeline: &wgpu::ComputePipeline,
        shader: &Compiled,
        kernel: &Kernel,
    ) -> [wgpu::BindGroup; 2] {
        [false, true].map(|swapped| {
            note_creation();
            let entries = shader.uses(kernel.entry).map(|used| wgpu::BindGroupEntry {
                binding: used.binding,
                resource: self.binding(kernel.resource_for(used.resource), swapped),
            });
            device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some(kernel.entry),
                layout: &pipeline.get_bind_group_layout(0),
                entries: &entries.collect::<Vec<_>>(),
            })
        })
    }
}

pub(super) fn buffer(gpu: &Gpu, wanted: &BufferSpec) -> wgpu::Buffer {
    note_creation();
    let usage = match wanted.usage {
        Usage::Uniform => BufferUsages::UNIFORM,
        Usage::Indirect => BufferUsages::STORAGE | BufferUsages::INDIRECT,
        Usage::Storage => BufferUsages::STORAGE | BufferUsages::VERTEX | BufferUsages::COPY_SRC,
    };
    let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: Some(wanted.name),
        // Even an array with nothing in it must hold one element to be bound.
        size: wanted.size.max(64).next_multiple_of(16),
        usage: usage | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    gpu.queue().write_buffer(&buffer, 0, &wanted.contents);
    buffer
}

pub(super) fn texture(gpu: &Gpu, wanted: &TextureSpec) -> wgpu::TextureView {
    note_creation();
    let [width, height] = wanted.shape();
    let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: Some(wanted.name),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wanted.format,
        usage: TextureUsages::TEXTURE_BINDING
            | TextureUsages::STORAGE_BINDING
            | TextureUsages::COPY_DST
            | TextureUsages::COPY_SRC,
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
