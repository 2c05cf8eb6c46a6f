//! The window and its surface, which is reconfigured or recreated after a resize or a loss.

use crate::failure::Failure;
use std::{fmt::Display, sync::Arc};
use throng::{Error, Gpu, wgpu};
use wgpu::CurrentSurfaceTexture as Current;
use winit::{dpi::LogicalSize, event_loop::ActiveEventLoop, window::Window};

pub(super) struct Surface {
    /// Absent once lost.
    surface: Option<wgpu::Surface<'static>>,
    config: wgpu::SurfaceConfiguration,
    /// Whether `config` must be applied before the next frame.
    stale: bool,
    /// The longest side of a texture.
    max_side: u32,
    instance: wgpu::Instance,
    window: Arc<Window>,
}

pub(super) enum Frame {
    Ready(wgpu::SurfaceTexture),
    /// The window is minimised, covered or changing.
    Unavailable,
}

impl Surface {
    /// Opens a hidden window, and the best of the adapters that can draw to it.
    pub fn open(
        event_loop: &ActiveEventLoop,
        [width, height]: [u32; 2],
        wanted: Option<&str>,
    ) -> Result<(Self, Gpu), Failure> {
        let attributes = (Window::default_attributes().with_title("Throng").with_visible(false))
            .with_inner_size(LogicalSize::new(width, height));
        let window = Arc::new(event_loop.create_window(attributes).map_err(failed)?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone()).map_err(failed)?;

        let mut adapters = Gpu::adapters(&instance);
        // An index in `--adapter` counts every adapter, so filter only when none was asked for.
        if wanted.is_none() && adapters.iter().any(|each| each.is_surface_supported(&surface)) {
            adapters.retain(|adapter| adapter.is_surface_supported(&surface));
        }
        let adapter = Gpu::choose(adapters, wanted)?;
        let mut config = surface.get_default_config(&adapter, 1, 1).ok_or_else(|| {
            Error::NoAdapter(format!("{} cannot draw to this display", adapter.get_info().name))
        })?;
        let formats = surface.get_capabilities(&adapter).formats;
        config.format = formats.into_iter().find(|each| each.is_srgb()).unwrap_or(config.format);
        config.present_mode = wgpu::PresentMode::AutoVsync;

        let gpu = crate::args::open_device(&adapter)?;
        let max_side = gpu.device().limits().max_texture_dimension_2d;
        Ok((Self { surface: Some(surface), config, stale: true, max_side, instance, window }, gpu))
    }

    pub fn window(&self) -> &Window {
        &self.window
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.config.format
    }

    /// In physical pixels, like the pointer's position.
    pub fn size(&self) -> [u32; 2] {
        self.window.inner_size().into()
    }

    /// The size to draw at, unless there is nothing to see.
    fn wanted_size(&self) -> Option<[u32; 2]> {
        drawable(self.size(), self.window.is_minimized() == Some(true), self.max_side)
    }

    fn is_configured(&self) -> bool {
        !self.stale && self.wanted_size() == Some([self.config.width, self.config.height])
    }

    /// Fits the surface to the window's present size, if it does not fit yet.
    pub fn configure(&mut self, gpu: &Gpu) -> Result<(), Failure> {
        let Some(size) = self.wanted_size().filter(|_| !self.is_configured()) else {
            return Ok(());
        };
        let surface = match self.surface.take() {
            Some(surface) => surface,
            None => self.instance.create_surface(self.window.clone()).map_err(failed)?,
        };
        ([self.config.width, self.config.height], self.stale) = (size, false);
        self.surface.insert(surface).configure(gpu.device(), &self.config);
        Ok(gpu.wait()?)
    }

    /// The texture for the next frame, at the window's present size.
    pub fn acquire(&mut self, gpu: &Gpu) -> Result<Frame, Failure> {
        self.configure(gpu)?;
        match self.acquire_as_configured(gpu)? {
            // A second try follows at once, since a resize often outdates the first.
            Frame::Unavailable if !self.is_configured() => {
                self.configure(gpu)?;
                self.acquire_as_configured(gpu)
            }
            frame => Ok(frame),
        }
    }

    /// The same, but with no frame where the surface would have to be configured first.
    pub fn acquire_as_configured(&mut self, gpu: &Gpu) -> Result<Frame, Failure> {
        if let Some(surface) = self.surface.as_ref().filter(|_| self.is_configured()) {
            match surface.get_current_texture() {
                Current::Success(texture) => return Ok(Frame::Ready(texture)),
                Current::Suboptimal(texture) => {
                    self.stale = true;
                    return Ok(Frame::Ready(texture));
                }
                Current::Timeout | Current::Occluded => {}
                Current::Outdated => self.stale = true,
                Current::Lost => (self.surface, self.stale) = (None, true),
                Current::Validation => {
                    gpu.wait()?;
                    return Err(failed("its surface gives no frames"));
                }
            }
        }
        Ok(Frame::Unavailable)
    }
}

/// The size to draw at, unless there is nothing to see. A surface refuses a side of 0.
fn drawable(size: [u32; 2], minimised: bool, max_side: u32) -> Option<[u32; 2]> {
    (!minimised && !size.contains(&0)).then(|| size.map(|side| side.min(max_side)))
}

fn failed(cause: impl Display) -> Failure {
    Failure::Failed(format!("the window failed: {cause}"))
}

#[cfg(test)]
mod tests {
    use super::drawable;

    #[test]
    fn a_window_with_nothing_to_see_skips_the_frame() {
        assert_eq!(drawable([800, 0], false, 8192), None);
        assert_eq!(drawable([0, 600], false, 8192), None);
        assert_eq!(drawable([800, 600], true, 8192), None);
        assert_eq!(drawable([800, 1], false, 8192), Some([800, 1]));
    }

    #[test]
    fn a_window_larger_than_a_texture_is_drawn_at_the_limit() {
        assert_eq!(drawable([10_000, 600], false, 8192), Some([8192, 600]));
    }
}
