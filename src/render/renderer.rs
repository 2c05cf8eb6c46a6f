//! Draws the layers into the caller's texture.

use super::attachments::{Attachments, Target};
use super::{Camera, layers, lens::Lens, palette, pipeline::Pipeline};
use crate::scene::ColorBy;
use crate::{Error, Simulation};
use wgpu::BufferUsages as Usage;
use wgpu::util::{BufferInitDescriptor, DeviceExt};

/// The one count above 1 that WebGPU promises.
const SAMPLES: u32 = 4;

/// Draws one simulation into textures of one format. Agents never leave the GPU.
#[derive(Debug)]
pub struct Renderer {
    /// What an agent's colour shows; at first, what the scene's `view` says.
    pub color_by: ColorBy,
    target: Target,
    lens: wgpu::Buffer,
    pipelines: Vec<Pipeline>,
    attachments: Option<Attachments>,
}

impl Renderer {
    /// Builds the pipelines for this simulation. An sRGB or float format looks best, since small
    /// agents then blend in linear light.
    pub fn new(simulation: &Simulation, format: wgpu::TextureFormat) -> Result<Self, Error> {
        let volume = simulation.plan.volume;
        let build =
            |samples| Self::build(simulation, Target { format, samples, has_depth: volume });
        // A device does not tell which formats it can multisample, so try. A plane needs none.
        if volume { build(SAMPLES).or_else(|_| build(1)) } else { build(1) }
    }

    fn build(simulation: &Simulation, target: Target) -> Result<Self, Error> {
        let plan = &simulation.plan;
        let uniform = |bytes| buffer(simulation, bytes, Usage::UNIFORM | Usage::COPY_DST);
        let colors = palette::colors(&plan.scene);
        let (lens, palette) =
            (uniform(&[0; size_of::<Lens>()]), uniform(bytemuck::cast_slice(&colors)));
        let own = [("lens", &lens), ("palette", &palette)];
        let pipelines = (layers::of(plan).into_iter())
            .map(|layer| Pipeline::new(simulation, layer, target, &own))
            .collect::<Result<_, _>>()?;
        Ok(Self { color_by: plan.scene.view.color_by, target, lens, pipelines, attachments: None })
    }

    /// Records a pass that fills `view` with the simulation as it is after the steps recorded so
    /// far. The simulation must be the one that this renderer was built for, and the view a whole
    /// render attachment of its format.
    pub fn draw(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        simulation: &Simulation,
        camera: &Camera,
        view: &wgpu::TextureView,
    ) {
        let size = [view.texture().width(), view.texture().height()];
        let mut look = simulation.plan.scene.view.clone();
        look.color_by = self.color_by;
        // Copied within the encoder, so that one submission can hold several cameras.
        let lens = Lens::new(camera, &look, size, self.target.format);
        let staged = buffer(simulation, bytemuck::bytes_of(&lens), Usage::COPY_SRC);
        encoder.copy_buffer_to_buffer(&staged, 0, &self.lens, 0, None);

        self.attachments.take_if(|attachments| attachments.size != size);
        let attachments = (self.attachments)
            .get_or_insert_with(|| Attachments::new(simulation.gpu.device(), self.target, size));
        let mut pass = attachments.begin(encoder, view);
        self.pipelines.iter().for_each(|pipeline| pipeline.draw(&mut pass, simulation));
    }
}

fn buffer(simulation: &Simulation, contents: &[u8], usage: Usage) -> wgpu::Buffer {
    let descriptor = BufferInitDescriptor { label: Some("draw"), contents, usage };
    simulation.gpu.device().create_buffer_init(&descriptor)
}
