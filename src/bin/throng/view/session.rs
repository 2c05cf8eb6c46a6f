//! A running simulation that takes the edits of a document, and runs on while that is invalid.

use super::document::Document;
use throng::render::Renderer;
use throng::{Error, Gpu, Scene, Simulation, Update, wgpu};

pub(super) struct Session {
    pub document: Document,
    /// The last good scene, which is the one that runs.
    pub scene: Scene,
    pub simulation: Simulation,
    pub renderer: Renderer,
    /// How many agents the simulation started with.
    pub agents: u32,
    /// Why the document, or its file, is not what runs.
    pub error: Option<String>,
    /// Whether the number being dragged takes effect only on release.
    pub awaits_restart: bool,
    /// Counts the simulations made, so that the viewer can detect a restart.
    pub generation: u64,
    gpu: Gpu,
    format: wgpu::TextureFormat,
}

impl Session {
    pub fn new(gpu: &Gpu, document: Document, format: wgpu::TextureFormat) -> Result<Self, Error> {
        let scene = document.scene()?;
        let simulation = Simulation::new(gpu, &scene)?;
        Ok(Self {
            renderer: Renderer::new(&simulation, format)?,
            agents: scene.check()?,
            error: None,
            awaits_restart: false,
            generation: 0,
            gpu: gpu.clone(),
            document,
            scene,
            simulation,
            format,
        })
    }

    /// Runs `document`, and swaps it with the current one. After an error the current one runs on.
    pub fn switch(&mut self, document: &mut Document) -> Result<(), Error> {
        // A document that was left with a bad value could otherwise never be opened again.
        while document.can_undo() && document.scene().is_err() {
            document.undo();
        }
        self.start(document.scene()?)?;
        std::mem::swap(&mut self.document, document);
        self.error = None;
        Ok(())
    }

    /// Back to step 0, with the colours and trails that the keys have chosen.
    pub fn restart(&mut self) -> Result<(), Error> {
        self.restart_as(self.scene.clone())
    }

    /// Applies the document to the simulation. Only a finished edit may restart the simulation.
    pub fn apply_edits(&mut self, finished: bool) {
        self.error = self.try_apply_edits(finished).err().map(|error| error.to_string());
    }

    pub fn try_apply_edits(&mut self, finished: bool) -> Result<(), Error> {
        self.awaits_restart = false;
        let scene = self.document.scene()?;
        match self.simulation.update(&scene)? {
            Update::Live => {
                if scene.view.color_by != self.scene.view.color_by {
                    self.renderer.color_by = scene.view.color_by;
                }
                if scene.view.trails != self.scene.view.trails {
                    self.renderer.set_trails(&self.simulation, scene.view.trails)?;
                }
                self.scene = scene;
            }
            _ if finished => self.restart_as(scene)?,
            _ => self.awaits_restart = true,
        }
        Ok(())
    }

    pub fn show_trails(&mut self, wanted: bool) -> Result<(), Error> {
        /// The seconds of trail for a scene that asks for none.
        const TRAILS: f32 = 2.0;
        let seconds = match self.scene.view.trails {
            _ if !wanted => 0.0,
            0.0 => TRAILS,
            seconds => seconds,
        };
        self.renderer.set_trails(&self.simulation, seconds)
    }

    fn restart_as(&mut self, scene: Scene) -> Result<(), Error> {
        let (before, color_by) = (self.scene.view.clone(), self.renderer.color_by);
        let trails = self.renderer.has_trails();
        self.start(scene)?;
        if self.scene.view.color_by == before.color_by {
            self.renderer.color_by = color_by;
        }
        if self.scene.view.trails == before.trails && trails != self.renderer.has_trails() {
            self.show_trails(trails)?;
        }
        Ok(())
    }

    fn start(&mut self, scene: Scene) -> Result<(), Error> {
        let simulation = Simulation::new(&self.gpu, &scene)?;
        (self.agents, self.renderer) = (scene.check()?, Renderer::new(&simulation, self.format)?);
        (self.scene, self.simulation) = (scene, simulation);
        self.generation += 1;
        Ok(())
    }
}
