//! One window on one simulation: event handling and the frame loop.

use super::input::{Input, InputContext};
use super::inspector::Inspector;
use super::panel::{self, Panel, PanelContext};
use super::surface::{Frame, Surface};
use super::{Request, calibration, clock::Clock, document::Document, framing::Framing, gui::Gui};
use super::{meter::Meter, session::Session, title::Title, tools::Tools};
use crate::failure::Failure;
use std::time::{Duration, Instant};
use throng::{Gpu, render::Camera};
use winit::{event::WindowEvent, event_loop::ActiveEventLoop};

/// How long to wait before asking again when the surface has no texture to give, or the GPU no
/// results.
const RETRY: Duration = Duration::from_millis(100);
/// A frame this long means that steps cost far more than the last one that was timed.
const SLOW_FRAME: Duration = Duration::from_millis(250);
const FILE_POLL_INTERVAL: Duration = Duration::from_millis(150);

pub(super) struct Viewer {
    pub gpu: Gpu,
    pub session: Session,
    /// The scenes that were open before, each with its tuning.
    pub other_documents: Vec<Document>,
    gui: Gui,
    pub surface: Surface,
    /// Absent until the user moves it; till then it frames the world at any size of window.
    pub camera: Option<Camera>,
    pub panel: Panel,
    pub tools: Tools,
    pub inspector: Inspector,
    pub clock: Clock,
    pub closed: bool,
    input: Input,
    meter: Meter,
    title: Title,
    /// The session's `generation` when the meter and the tools were last reset.
    generation: u64,
    next_frame: Option<Instant>,
    next_file_poll: Instant,
}

impl Viewer {
    pub fn open(event_loop: &ActiveEventLoop, request: Request) -> Result<Self, Failure> {
        let Request { mut document, calibrate, args, global } = request;
        let (surface, gpu) = Surface::open(event_loop, args.size(), global.adapter.as_deref())?;
        if calibrate {
            calibration::fit(&gpu, &mut document, surface.size())?;
        }
        let session = Session::new(&gpu, document, surface.format())?;
        crate::args::print_notices(&session.scene)?;
        surface.window().set_visible(true);
        Ok(Self {
            other_documents: Vec::new(),
            gui: Gui::new(&gpu, surface.window(), surface.format()),
            camera: None,
            panel: Panel::new(args.size()[0] >= panel::NARROWEST_WINDOW),
            tools: Tools::default(),
            inspector: Inspector::default(),
            clock: Clock::new(session.scene.dt, args.paused),
            closed: false,
            input: Input::default(),
            meter: Meter::default(),
            title: Title::default(),
            generation: session.generation,
            next_frame: Some(Instant::now()),
            next_file_poll: Instant::now(),
            gpu,
            session,
            surface,
        })
    }

    /// Asks for a frame if one is due, and returns when to wake next.
    pub fn wake(&mut self, now: Instant) -> Option<Instant> {
        if self.next_file_poll <= now {
            self.next_file_poll = now + FILE_POLL_INTERVAL;
            self.watch_file();
        }
        if self.next_frame.take_if(|due| *due <= now).is_some() {
            self.surface.window().request_redraw();
        }
        let next_file_poll = self.session.document.file().map(|_| self.next_file_poll);
        self.next_frame.into_iter().chain(next_file_poll).min()
    }

    pub fn handle(&mut self, event: &WindowEvent) -> Result<(), Failure> {
        match event {
            WindowEvent::RedrawRequested => return self.frame(),
            WindowEvent::CloseRequested => self.quit(),
            WindowEvent::Destroyed => self.closed = true,
            _ => {}
        }
        let over_gui = self.input.pointer().is_some_and(|pixel| {
            pixel[0] >= self.viewport()[0] as f32 || self.gui.floats_over(pixel)
        });
        let context = InputContext {
            volume: self.session.scene.world.is_volume(),
            tool: self.tools.tool,
            over_gui,
            typing: self.gui.wants_keys() || self.panel.saving.is_some(),
        };
        if self.gui.handle_event(self.surface.window(), event) {
            self.surface.window().request_redraw();
        }
        if let Some(action) = self.input.translate(event, context) {
            self.act(action);
        }
        Ok(())
    }

    /// The physical pixels that the panel leaves for the scene.
    pub fn viewport(&self) -> [u32; 2] {
        let [width, height] = self.surface.size();
        let scale = self.surface.window().scale_factor() as f32 * self.gui.context.zoom_factor();
        [width.saturating_sub((self.panel.width() * scale) as u32), height]
    }

    pub fn framing(&self) -> Framing {
        let camera =
            self.camera.unwrap_or_else(|| Camera::new(&self.session.scene, self.viewport()));
        Framing::new(camera, self.viewport(), self.surface.size())
    }

    /// Drops what belonged to a simulation that has been replaced.
    pub fn reset_if_restarted(&mut self) {
        if std::mem::replace(&mut self.generation, self.session.generation) != self.generation {
            (self.meter, self.title) = Default::default();
            self.tools.restarted(&self.session);
            self.clock.restart();
        }
    }

    /// Submits the steps that are due and the drawing, and waits for neither: the surface hands out
    /// no texture while the GPU is too far behind. No steps run while the window is hidden.
    fn frame(&mut self) -> Result<(), Failure> {
        let started = Instant::now();
        let texture = match self.surface.acquire(&self.gpu)? {
            Frame::Ready(texture) => texture,
            Frame::Unavailable => {
                self.clock.skip();
                self.next_frame = Some(Instant::now() + RETRY);
                return Ok(());
            }
        };
        self.gpu.poll()?;
        self.meter.collect()?;
        let steps = self.advance()?;
        let next_inspection = self.inspect();
        let next_layout = self.lay_out().into_iter().chain(next_inspection);

        let (camera, session) = (self.framing().camera, &mut self.session);
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        let view = texture.texture.create_view(&Default::default());
        session.renderer.draw(&mut encoder, &session.simulation, &camera, &view);
        self.gui.draw(&self.gpu, &mut encoder, &view);
        self.gpu.queue().submit([encoder.finish()]);
        self.surface.window().pre_present_notify();
        self.gpu.queue().present(texture);
        if self.meter.step_time().is_none() || started.elapsed() > SLOW_FRAME {
            // Lacking a better measure, take half of the frame to be drawing.
            self.clock.measured(steps, started.elapsed() / 2);
        }

        if let Some(text) = self.title.after_frame(Instant::now(), session, self.clock.is_paused())
        {
            self.surface.window().set_title(&text);
        }
        let next_results = self.meter.awaits_results().then(|| Instant::now() + RETRY);
        self.next_frame = next_layout.chain(self.clock.next_step()).chain(next_results).min();
        Ok(())
    }

    /// Submits the steps that are due, and returns how many.
    fn advance(&mut self) -> Result<u32, Failure> {
        let (Session { simulation, renderer, scene, .. }, paused) =
            (&mut self.session, self.clock.is_paused());
        self.clock.dt = scene.dt.into();
        let steps = self.clock.steps_due(Instant::now());
        let timed = if steps > 0 { self.meter.sample(simulation, paused)? } else { 0 };

        let started = Instant::now();
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        renderer.record_steps(&mut encoder, simulation, steps - timed);
        if self.panel.measures && (paused || timed > 0) {
            self.meter.count(&mut encoder, simulation)?;
        }
        self.gpu.queue().submit([encoder.finish()]);
        if let Some(step_time) = self.meter.step_time() {
            // Very short steps take longer to record than to run.
            self.clock.measured(steps, (step_time * steps).max(started.elapsed()));
        }
        Ok(steps)
    }

    /// Brings the inspector up to date, and returns when it needs another frame.
    fn inspect(&mut self) -> Option<Instant> {
        let outcome = self.inspector.refresh(&self.gpu, &mut self.session);
        if let Some(focus) = self.inspector.focus(&self.session.scene) {
            let framed = Camera::new(&self.session.scene, self.viewport());
            self.camera.get_or_insert(framed).focus = focus;
        }
        outcome.map_err(|failure| self.panel.show_message(super::cause(failure))).ok()?
    }

    /// Runs the panel, performs its actions, and returns when it needs another frame.
    fn lay_out(&mut self) -> Option<Instant> {
        let (mut actions, framing) = (Vec::new(), self.framing());
        let mut context = PanelContext {
            session: &mut self.session,
            other_documents: &self.other_documents,
            clock: &mut self.clock,
            tools: &mut self.tools,
            meter: &self.meter,
            inspector: &self.inspector,
            actions: &mut actions,
        };
        let delay = self.gui.run(&self.gpu, self.surface.window(), |ui| {
            context.inspector.paint(ui.painter(), &framing, &context.session.scene);
            context.tools.paint(ui.painter(), &framing, context.session);
            self.panel.show(ui, &mut context);
        });
        actions.into_iter().for_each(|action| self.act(action));
        Instant::now().checked_add(delay)
    }
}
