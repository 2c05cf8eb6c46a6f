//! The event loop: opens the viewer, hands it events and wakes it when a step is due.

use super::{Args, Request, job, opening::Opening, viewer::Viewer};
use crate::failure::Failure;
use std::time::Instant;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

pub(super) fn run(event_loop: EventLoop<()>, request: Request) -> Result<(), Failure> {
    let mut app = App {
        args: request.args,
        request: Some(request),
        opening: None,
        viewer: None,
        failure: None,
    };
    let ended = event_loop.run_app(&mut app);
    app.failure.map_or(Ok(()), Err)?;
    ended.map_err(|error| Failure::Failed(format!("the window failed: {error}")))
}

struct App<'a> {
    args: &'a Args,
    /// The window is each of these three in turn.
    request: Option<Request<'a>>,
    opening: Option<Opening>,
    viewer: Option<Viewer>,
    failure: Option<Failure>,
}

impl App<'_> {
    fn fail(&mut self, event_loop: &ActiveEventLoop, failure: Failure) {
        self.failure.get_or_insert(failure);
        event_loop.exit();
    }

    /// Opens the viewer once its scene has started.
    fn poll_opening(&mut self) -> Result<(), Failure> {
        let session = self.opening.as_mut().map(Opening::poll).transpose()?.flatten();
        if let Some(session) = session
            && let Some(Opening { surface, gpu, .. }) = self.opening.take()
        {
            self.viewer = Some(Viewer::new(surface, gpu, session, self.args));
        }
        Ok(())
    }
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(request) = self.request.take() {
            match Opening::new(event_loop, request) {
                Ok(opening) => self.opening = Some(opening),
                Err(failure) => self.fail(event_loop, failure),
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(opening) = &mut self.opening {
            match event {
                WindowEvent::RedrawRequested => {
                    opening.frame().unwrap_or_else(|failure| self.fail(event_loop, failure))
                }
                WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
                _ => {}
            }
        }
        let Some(viewer) = self.viewer.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match viewer.handle(&event) {
            Ok(()) if viewer.closed => event_loop.exit(),
            Ok(()) => {}
            Err(failure) => self.fail(event_loop, failure),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.poll_opening().unwrap_or_else(|failure| self.fail(event_loop, failure));
        let wake = match &mut self.viewer {
            Some(viewer) => viewer.wake(Instant::now()),
            None => Some(Instant::now() + job::POLL_INTERVAL),
        };
        if self.viewer.as_ref().is_some_and(|viewer| viewer.closed) {
            event_loop.exit();
        }
        event_loop.set_control_flow(wake.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The surface must be dropped while the display is still connected.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        (self.opening, self.viewer) = (None, None);
    }
}
