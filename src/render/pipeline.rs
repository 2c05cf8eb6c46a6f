//! The render pipeline and buffers of one layer.

use super::attachments::{DEPTH_FORMAT, Target};
use super::buffer::buffer;
use super::layers::{Layer, Shape};
use crate::gpu::passes::common::buffers::MOTIONS;
use crate::gpu::runtime::{Variables, upload};
use crate::{Error, Gpu, Simulation};
use wgpu::BufferUsages as Usage;

#[derive(Debug)]
pub(super) struct Pipeline {
    layer: Layer,
    pipeline: wgpu::RenderPipeline,
    bind_group: wgpu::BindGroup,
    variables: Variables,
    indices: Option<wgpu::Buffer>,
    instances: Option<wgpu::Buffer>,
}

impl Pipeline {
    /// Binds each variable of the shader to the buffer of its name: one of `own`, or else the
    /// simulation's. Double buffers must come in as streams instead.
    pub fn new(
        simulation: &Simulation,
        mut layer: Layer,
        target: Target,
        own: &[(&str, &wgpu::Buffer)],
    ) -> Result<Self, Error> {
        let device = simulation.gpu.device();
        let shader = layer.shader(&simulation.plan).compile(simulation.gpu.workarounds)?;
        let variables = Variables::of(&shader, &["vertex", "fragment"]);
        let table = std::mem::take(&mut layer.table);
        let table = (!table.is_empty()).then(|| buffer(simulation, &table, Usage::STORAGE));
        let table = table.iter().map(|table| ("layer_table", table));
        let own: Vec<_> = own.iter().copied().chain(table).collect();

        simulation.gpu.guarded(|| {
            let pipeline =
                create(&simulation.gpu, &layer, &upload(device, &shader, layer.file), target);
            let bind_group =
                variables.bind(&simulation.executor, &pipeline.get_bind_group_layout(0), &own);
            let indices = match layer.shape {
                Shape::Mesh(faces) => {
                    Some(buffer(simulation, bytemuck::cast_slice(faces), Usage::INDEX))
                }
                _ => None,
            };
            let instances = own_instances(simulation, &mut layer);
            Self { layer, pipeline, bind_group, variables, indices, instances }
        })
    }

    /// For a layer that reads what a live change can replace.
    pub fn rebind(&mut self, simulation: &Simulation, own: &[(&str, &wgpu::Buffer)]) {
        let layout = self.pipeline.get_bind_group_layout(0);
        self.bind_group = self.variables.bind(&simulation.executor, &layout, own);
    }

    pub fn can_draw(&self, layer: &Layer) -> bool {
        self.layer.file == layer.file
    }

    /// This pipeline with the instances of `layer`, which must pass [`Self::can_draw`].
    pub fn refilled(self, simulation: &Simulation, mut layer: Layer) -> Self {
        let instances = own_instances(simulation, &mut layer);
        Self { layer: Layer { table: Vec::new(), ..layer }, instances, ..self }
    }

    /// The buffer of a layer that brings its own instances.
    pub fn instances(&self) -> Option<&wgpu::Buffer> {
        self.instances.as_ref()
    }

    pub fn draws_agents(&self) -> bool {
        self.layer.streams.iter().any(|stream| stream.buffer == Some(MOTIONS.untyped()))
    }

    pub fn refresh(&self, encoder: &mut wgpu::CommandEncoder, simulation: &Simulation) {
        if let (Some(refresh), Some(instances)) = (self.layer.refresh, &self.instances) {
            let staged = buffer(simulation, &refresh(&simulation.plan), Usage::COPY_SRC);
            encoder.copy_buffer_to_buffer(&staged, 0, instances, 0, None);
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, simulation: &Simulation) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        for (stream, index) in self.layer.streams.iter().zip(0..) {
            let buffer = stream.buffer.map(|handle| simulation.executor.buffer(handle));
            if let Some(buffer) = buffer.or(self.instances()) {
                pass.set_vertex_buffer(index, buffer.slice(..));
            }
        }
        if let Some(indices) = &self.indices {
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint16);
        }
        let instances = 0..match &self.instances {
            Some(own) => (own.size() / self.layer.streams[0].stride) as u32,
            None => (self.layer.instances)(&simulation.plan),
        };
        match self.layer.shape {
            Shape::Square => pass.draw(0..4, instances),
            Shape::Lines(lines) => pass.draw(0..2 * lines, instances),
            Shape::Mesh(faces) => pass.draw_indexed(0..3 * faces.len() as u32, 0, instances),
        }
    }
}

fn own_instances(simulation: &Simulation, layer: &mut Layer) -> Option<wgpu::Buffer> {
    let contents = std::mem::take(&mut layer.contents);
    let usage = Usage::VERTEX | Usage::STORAGE | Usage::COPY_DST;
    (!contents.is_empty()).then(|| buffer(simulation, &contents, usage))
}

fn create(
    gpu: &Gpu,
    layer: &Layer,
    module: &wgpu::ShaderModule,
    target: Target,
) -> wgpu::RenderPipeline {
    use wgpu::PrimitiveTopology::{LineList, TriangleList, TriangleStrip};
    let (topology, cull_mode) = match layer.shape {
        Shape::Square => (TriangleStrip, None),
        Shape::Lines(_) => (LineList, None),
        Shape::Mesh(_) => (TriangleList, Some(wgpu::Face::Back)),
    };
    let buffers = layer.streams.iter().map(|stream| {
        Some(wgpu::VertexBufferLayout {
            array_stride: stream.stride,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &stream.attributes,
        })
    });
    gpu.device().create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(layer.file),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("vertex"),
            compilation_options: Default::default(),
            buffers: &buffers.collect::<Vec<_>>(),
        },
        primitive: wgpu::PrimitiveState { topology, cull_mode, ..Default::default() },
        depth_stencil: target.has_depth.then(|| wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(layer.solid),
            depth_compare: Some(wgpu::CompareFunction::GreaterEqual),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: target.samples, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some("fragment"),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState {
                format: target.format,
                blend: (!layer.solid).then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                write_mask: wgpu::ColorWrites::ALL,
            })],
        }),
        multiview_mask: None,
        cache: gpu.pipeline_cache.as_ref(),
    })
}
