//! The event loop: opens the viewer, hands it events and wakes it when a step is due.

use super::{Request, viewer::Viewer};
use crate::failure::Failure;
use std::time::Instant;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

pub(super) fn run(event_loop: EventLoop<()>, request: Request) -> Result<(), Failure> {
    let mut app = App { request: Some(request), viewer: None, failure: None };
    let ended = event_loop.run_app(&mut app);
    app.failure.map_or(Ok(()), Err)?;
    ended.map_err(|error| Failure::Failed(format!("the window failed: {error}")))
}

struct App<'a> {
    request: Option<Request<'a>>,
    viewer: Option<Viewer>,
    failure: Option<Failure>,
}

impl App<'_> {
    fn fail(&mut self, event_loop: &ActiveEventLoop, failure: Failure) {
        self.failure.get_or_insert(failure);
        event_loop.exit();
    }
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(request) = self.request.take() {
            match Viewer::open(event_loop, request) {
                Ok(viewer) => self.viewer = Some(viewer),
                Err(failure) => self.fail(event_loop, failure),
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(viewer) = self.viewer.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match viewer.handle(&event) {
            Ok(()) if viewer.closed => event_loop.exit(),
            Ok(()) => {}
            Err(failure) => self.fail(event_loop, failure),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let wake = self.viewer.as_mut().and_then(|viewer| viewer.wake(Instant::now()));
        event_loop.set_control_flow(wake.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The surface must be dropped while the display is still connected.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.viewer = None;
    }
}
