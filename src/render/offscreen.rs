//! Pictures without a window.

use super::{Camera, Renderer, attachments};
use crate::{Error, Simulation};
use wgpu::{TextureFormat, TextureUsages};

const FORMAT: TextureFormat = TextureFormat::Rgba8UnormSrgb;

/// Takes pictures of one simulation and reads them back.
#[derive(Debug)]
pub struct Offscreen {
    /// Where the pictures are taken from; at first it frames the world.
    pub camera: Camera,
    /// Draws the pictures.
    pub renderer: Renderer,
    view: wgpu::TextureView,
}

impl Offscreen {
    /// Prepares for pictures of this width and height, if the device can hold them.
    ///
    /// # Errors
    ///
    /// [`Error::Argument`] if a side is 0, or more than the device allows.
    pub fn new(simulation: &Simulation, size: [u32; 2]) -> Result<Self, Error> {
        let (gpu, [width, height]) = (&simulation.gpu, size);
        let most = gpu.device().limits().max_texture_dimension_2d;
        if !size.iter().all(|side| (1..=most).contains(side)) {
            return Err(Error::Argument(format!(
                "a picture cannot be {width}x{height}: on this adapter each side is from 1 to {most} pixels"
            )));
        }
        let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC;
        Ok(Self {
            camera: Camera::new(&simulation.plan.scene, size),
            renderer: Renderer::new(simulation, FORMAT)?,
            view: gpu.guarded(|| attachments::texture(gpu.device(), FORMAT, size, 1, usage))?,
        })
    }

    /// Draws the simulation and waits. Returns opaque sRGB pixels as RGBA bytes, the top row first.
    pub fn picture(&mut self, simulation: &Simulation) -> Result<Vec<u8>, Error> {
        let (gpu, texture) = (&simulation.gpu, self.view.texture());
        gpu.submit(|encoder| self.renderer.draw(encoder, simulation, &self.camera, &self.view))
            // Attachments that failed to allocate must not be kept for the next picture.
            .inspect_err(|_| self.renderer.attachments = None)?;
        let row = texture.width() * 4;
        let padded_row = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let bytes = u64::from(padded_row) * u64::from(texture.height());
        let padded: Vec<u8> = gpu.download(bytes, |encoder, buffer| {
            let layout = wgpu::TexelCopyBufferLayout {
                bytes_per_row: Some(padded_row),
                ..Default::default()
            };
            let destination = wgpu::TexelCopyBufferInfo { buffer, layout };
            encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        })?;
        let rows = padded.chunks(padded_row as usize).map(|padded| &padded[..row as usize]);
        Ok(rows.collect::<Vec<_>>().concat())
    }
}
