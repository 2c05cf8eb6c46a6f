//! One window on one simulation: what input does to it, and what a frame is.

use super::input::{Action, Input};
use super::surface::{Frame, Surface};
use super::{Request, calibration, clock::Clock, title::Title};
use crate::failure::Failure;
use std::time::{Duration, Instant};
use throng::render::{Camera, Renderer};
use throng::{Gpu, Scene, Simulation, scene::ColorBy};
use winit::{event::WindowEvent, event_loop::ActiveEventLoop};

/// A drag from the top of the window to the bottom orbits by this many radians.
const ORBIT_PER_HEIGHT: f32 = 3.0;
/// The seconds of trail that the key gives a scene that asks for none.
const TRAILS: f32 = 2.0;
/// How long to leave a surface alone that has no frame to give.
const RETRY: Duration = Duration::from_millis(100);

pub(super) struct Viewer {
    gpu: Gpu,
    scene: Scene,
    simulation: Simulation,
    renderer: Renderer,
    surface: Surface,
    /// Absent until the user moves it; till then it frames the world at any size of window.
    camera: Option<Camera>,
    input: Input,
    clock: Clock,
    title: Title,
    next_frame: Option<Instant>,
    closed: bool,
}

impl Viewer {
    pub fn open(event_loop: &ActiveEventLoop, request: &Request) -> Result<Self, Failure> {
        let (surface, gpu) =
            Surface::open(event_loop, request.args.size(), request.global.adapter.as_deref())?;
        let scene = match request.calibrate {
            true => calibration::fit(&gpu, &request.scene, surface.size())?,
            false => request.scene.clone(),
        };
        let simulation = Simulation::new(&gpu, &scene)?;
        let viewer = Self {
            renderer: Renderer::new(&simulation, surface.format())?,
            camera: None,
            input: Input::new(scene.world.is_volume()),
            clock: Clock::new(scene.dt, request.args.paused),
            title: Title::new(&request.name, scene.check()?),
            next_frame: Some(Instant::now()),
            closed: false,
            gpu,
            scene,
            simulation,
            surface,
        };
        viewer.surface.window().set_visible(true);
        Ok(viewer)
    }

    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Asks for a frame if one is due, or else says when one will be.
    pub fn wake(&mut self, now: Instant) -> Option<Instant> {
        if self.next_frame.take_if(|due| *due <= now).is_some() {
            self.surface.window().request_redraw();
        }
        self.next_frame
    }

    pub fn handle(&mut self, event: &WindowEvent) -> Result<(), Failure> {
        match event {
            WindowEvent::RedrawRequested => return self.frame(),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.closed = true,
            WindowEvent::Resized(_)
            | WindowEvent::ScaleFactorChanged { .. }
            | WindowEvent::Occluded(false) => self.surface.window().request_redraw(),
            _ => {
                if let Some(action) = self.input.translate(event) {
                    self.act(action)?;
                    self.surface.window().request_redraw();
                }
            }
        }
        Ok(())
    }

    fn act(&mut self, action: Action) -> Result<(), Failure> {
        let size = self.surface.size();
        let camera = || Camera::new(&self.scene, size);
        match action {
            Action::Pan(pixels) => self.camera.get_or_insert_with(camera).pan(pixels, size),
            Action::Orbit(pixels) => {
                let [x, y] = pixels.map(|by| by * ORBIT_PER_HEIGHT / size[1].max(1) as f32);
                self.camera.get_or_insert_with(camera).orbit(-x, y);
            }
            Action::Zoom(factor, about) => {
                let about = about.unwrap_or(size.map(|side| side as f32 / 2.0));
                self.camera.get_or_insert_with(camera).zoom(factor, about, size);
            }
            Action::ResetView => self.camera = None,
            Action::NextColoring => {
                self.renderer.color_by = match self.renderer.color_by {
                    ColorBy::Group => ColorBy::Heading,
                    ColorBy::Heading => ColorBy::Speed,
                    _ => ColorBy::Group,
                }
            }
            Action::ToggleTrails => {
                let seconds = match self.scene.view.trails {
                    _ if self.renderer.has_trails() => 0.0,
                    0.0 => TRAILS,
                    seconds => seconds,
                };
                self.renderer.set_trails(&self.simulation, seconds)?;
            }
            Action::TogglePause => self.clock.toggle_pause(),
            Action::Step => self.clock.step_once(),
            Action::Quit => self.closed = true,
        }
        Ok(())
    }

    /// Runs the steps that are due and draws. While nothing can be seen, nothing runs.
    fn frame(&mut self) -> Result<(), Failure> {
        let texture = match self.surface.acquire(&self.gpu)? {
            Frame::Ready(texture) => texture,
            Frame::Unavailable => {
                self.clock.skip();
                self.next_frame = Some(Instant::now() + RETRY);
                return Ok(());
            }
        };
        let started = Instant::now();
        let steps = self.clock.steps_due(started);
        self.renderer.step(&mut self.simulation, steps.into())?;
        self.clock.measured(steps, started.elapsed());

        let size = [texture.texture.width(), texture.texture.height()];
        let camera = self.camera.unwrap_or_else(|| Camera::new(&self.scene, size));
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        let view = texture.texture.create_view(&Default::default());
        self.renderer.draw(&mut encoder, &self.simulation, &camera, &view);
        self.gpu.queue().submit([encoder.finish()]);
        // Waiting here keeps the drawing out of the next frame's measure of a step.
        self.gpu.wait()?;
        self.surface.window().pre_present_notify();
        self.gpu.queue().present(texture);

        let (step, paused) = (self.simulation.steps_done(), self.clock.is_paused());
        if let Some(text) = self.title.after_frame(Instant::now(), step, self.scene.dt, paused) {
            self.surface.window().set_title(&text);
        }
        self.next_frame = self.clock.next_step();
        Ok(())
    }
}
