//! A running simulation that takes the edits of a document, and runs on while that is invalid.

use super::{document::Document, job::Job};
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
    /// Whether the document's last edit stays only if the scene that is starting runs.
    pub is_edit_on_trial: bool,
    /// The scene that is to replace the running one, and the job that starts it.
    restart: Option<(Scene, Job<Result<Started, Error>>)>,
    gpu: Gpu,
    format: wgpu::TextureFormat,
}

struct Started {
    simulation: Simulation,
    renderer: Renderer,
    agents: u32,
}

impl Started {
    fn new(gpu: &Gpu, scene: &Scene, format: wgpu::TextureFormat) -> Result<Self, Error> {
        let simulation = Simulation::new(gpu, scene)?;
        Ok(Self {
            renderer: Renderer::new(&simulation, format)?,
            agents: scene.check()?,
            simulation,
        })
    }
}

impl Session {
    pub fn new(gpu: &Gpu, document: Document, format: wgpu::TextureFormat) -> Result<Self, Error> {
        let scene = document.scene()?;
        let Started { simulation, renderer, agents } = Started::new(gpu, &scene, format)?;
        Ok(Self {
            renderer,
            agents,
            error: None,
            awaits_restart: false,
            is_edit_on_trial: false,
            restart: None,
            gpu: gpu.clone(),
            document,
            scene,
            simulation,
            format,
        })
    }

    /// Begins to start the scene of another document.
    pub fn switch(&mut self, document: &mut Document) -> Result<(), Error> {
        // A document that was left with a bad value could otherwise never be opened again.
        while document.can_undo() && document.scene().is_err() {
            document.undo();
        }
        self.restart_as(document.scene()?)
    }

    /// Begins to go back to step 0.
    pub fn restart(&mut self) -> Result<(), Error> {
        self.restart_as(self.scene.clone())
    }

    /// Applies the document to the simulation. Only a finished edit may restart the simulation.
    pub fn apply_edits(&mut self, finished: bool) {
        self.error = self.try_apply_edits(finished).err().map(|error| error.to_string());
    }

    /// Commits the document's last edit if the simulation takes it, and else drops it.
    pub fn commit_or_revert(&mut self) -> Result<(), Error> {
        let outcome = self.try_apply_edits(true);
        self.is_edit_on_trial = true;
        if !self.is_restarting() {
            self.end_trial(outcome.is_ok());
        }
        outcome
    }

    fn end_trial(&mut self, has_passed: bool) {
        match std::mem::take(&mut self.is_edit_on_trial) {
            true if has_passed => self.document.commit(),
            true => self.document.revert(),
            false => {}
        }
    }

    fn try_apply_edits(&mut self, finished: bool) -> Result<(), Error> {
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

    pub fn is_restarting(&self) -> bool {
        self.restart.is_some()
    }

    /// The scene that is starting, or else the one that runs.
    pub fn next_scene(&self) -> &Scene {
        self.restart.as_ref().map_or(&self.scene, |(scene, _)| scene)
    }

    /// Replaces the simulation, if the next one has finished starting. It `keeps_looks` if it is to
    /// have the colours and trails that the keys have chosen. After an error the old one runs on.
    pub fn finish_restart(&mut self, keeps_looks: bool) -> Option<Result<(), Error>> {
        let outcome = self.restart.as_mut()?.1.take()?;
        let (scene, _) = self.restart.take()?;
        self.end_trial(outcome.is_ok());
        Some(outcome.and_then(|Started { simulation, renderer, agents }| {
            let before = std::mem::replace(&mut self.scene, scene).view;
            let old = std::mem::replace(&mut self.renderer, renderer);
            (self.simulation, self.agents) = (simulation, agents);
            if keeps_looks && self.scene.view.color_by == before.color_by {
                self.renderer.color_by = old.color_by;
            }
            let differs = old.has_trails() != self.renderer.has_trails();
            if keeps_looks && self.scene.view.trails == before.trails && differs {
                self.show_trails(old.has_trails())?;
            }
            Ok(())
        }))
    }

    fn restart_as(&mut self, scene: Scene) -> Result<(), Error> {
        let (gpu, own, format) = (self.gpu.clone(), scene.clone(), self.format);
        self.restart =
            Some((scene, Job::spawn(&self.gpu, move || Started::new(&gpu, &own, format))?));
        Ok(())
    }
}
