//! The window while its first scene starts.

use super::job::Job;
use super::surface::{Frame, Surface};
use super::{Request, calibration, session::Session};
use crate::failure::Failure;
use std::time::{Duration, Instant};
use throng::{Gpu, wgpu};
use winit::event_loop::ActiveEventLoop;

/// A start that is quicker than this, or fails sooner, shows no empty window.
const HIDDEN_FOR: Duration = Duration::from_millis(400);

pub(super) struct Opening {
    pub surface: Surface,
    pub gpu: Gpu,
    job: Job<Result<Session, Failure>>,
    /// Absent once the window is shown.
    hidden_since: Option<Instant>,
}

impl Opening {
    pub fn new(event_loop: &ActiveEventLoop, request: Request) -> Result<Self, Failure> {
        let Request { mut document, calibrate, args, global } = request;
        let (mut surface, gpu) = Surface::open(event_loop, args.size(), global.adapter.as_deref())?;
        surface.window().set_title(&format!("Throng | {} | starting", document.name()));
        surface.configure(&gpu)?;
        let (size, format, own_gpu) = (surface.size(), surface.format(), gpu.clone());
        let job = Job::spawn(&gpu, move || {
            if calibrate {
                calibration::fit(&own_gpu, &mut document, size)?;
            }
            let session = Session::new(&own_gpu, document, format)?;
            crate::args::print_notices(&session.scene)?;
            Ok(session)
        })?;
        Ok(Self { surface, gpu, job, hidden_since: Some(Instant::now()) })
    }

    /// The session, once it is ready.
    pub fn poll(&mut self) -> Result<Option<Session>, Failure> {
        let session = self.job.take().transpose()?;
        if self
            .hidden_since
            .take_if(|since| session.is_some() || since.elapsed() > HIDDEN_FOR)
            .is_some()
        {
            self.surface.window().set_visible(true);
        }
        Ok(session)
    }

    /// Shows an empty picture.
    pub fn frame(&mut self) -> Result<(), Failure> {
        let Frame::Ready(texture) = self.surface.acquire_as_configured(&self.gpu)? else {
            return Ok(());
        };
        let view = texture.texture.create_view(&Default::default());
        let cleared = wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                store: wgpu::StoreOp::Store,
            },
        };
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(cleared)],
            ..Default::default()
        });
        self.gpu.queue().submit([encoder.finish()]);
        self.gpu.queue().present(texture);
        Ok(())
    }
}
