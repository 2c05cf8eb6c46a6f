//! The scene as the window shows it, without the panel, as a PNG.

use super::{document::free_name, session::Session};
use crate::{failure::Failure, output::Output, render::write_png};
use std::path::{Path, PathBuf};
use throng::{Gpu, render::Camera, wgpu};
use wgpu::{TextureFormat as Format, TextureUsages};

/// Writes a new file in the current folder. Uses the window's renderer, which holds the trails.
pub(super) fn take(
    gpu: &Gpu,
    session: &mut Session,
    camera: &Camera,
    size: [u32; 2],
    format: Format,
) -> Result<PathBuf, Failure> {
    let order = match format.remove_srgb_suffix() {
        Format::Rgba8Unorm => [0, 1, 2, 3],
        Format::Bgra8Unorm => [2, 1, 0, 3],
        _ => return Err(Failure::Failed(format!("cannot take a screenshot of {format:?} pixels"))),
    };
    let texture = canvas(gpu, size, format);
    let (width, height) = (texture.width(), texture.height());
    let row = (width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: Some("screenshot"),
        size: u64::from(row) * u64::from(height),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    let view = texture.create_view(&Default::default());
    session.renderer.draw(&mut encoder, &session.simulation, camera, &view);
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row), ..Default::default() };
    let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
    gpu.queue().submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., |_| ());
    gpu.wait()?;
    let bytes = (buffer.get_mapped_range(..))
        .map_err(|error| Failure::Failed(format!("cannot read the screenshot back: {error}")))?;
    let pixels = bytes.chunks(row as usize).flat_map(|row| row.chunks(4).take(width as usize));
    let rgba: Vec<u8> = pixels.flat_map(|pixel| order.map(|channel| pixel[channel])).collect();

    let stem = format!("throng-{}-{}", session.document.name(), session.simulation.steps_done());
    let path = free_name(Path::new(""), &stem, "png");
    let mut output = Output::create(&path)?;
    write_png(&mut output, &rgba, [width, height])
        .map_err(Into::into)
        .map_err(output.error_mapper())?;
    output.finish().map(|()| path)
}

/// A texture to draw into and copy from, as near to this size as the device allows.
pub(super) fn canvas(gpu: &Gpu, size: [u32; 2], format: Format) -> wgpu::Texture {
    let most = gpu.device().limits().max_texture_dimension_2d;
    let [width, height] = size.map(|side| side.clamp(1, most));
    gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: Some("canvas"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC,
        view_formats: &[],
    })
}
