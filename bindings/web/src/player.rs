//! A scene that runs and is drawn on a canvas.

use crate::{Failure, bench};
use throng::render::{Camera, Renderer};
use throng::{Error, Gpu, Scene, Simulation, Update, wgpu};
use wasm_bindgen::prelude::*;
use web_sys::OffscreenCanvas;

/// As for `throng verify`.
const VERIFIED_STEPS: u64 = 30;
const RADIANS_PER_PICTURE_HEIGHT: f32 = 3.0;

struct Running {
    simulation: Simulation,
    renderer: Renderer,
    camera: Camera,
}

impl Running {
    fn summary(&self) -> Result<Summary, Failure> {
        let scene = self.simulation.scene();
        Ok(Summary {
            description: scene.description.clone(),
            dt: scene.dt,
            has_markers: self.simulation.markers().next().is_some(),
            notices: scene.notices()?,
        })
    }
}

#[wasm_bindgen]
pub struct Player {
    gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    running: Option<Running>,
}

/// What the page says of the running scene.
#[wasm_bindgen(getter_with_clone)]
pub struct Summary {
    pub description: String,
    pub dt: f32,
    pub has_markers: bool,
    pub notices: Vec<String>,
}

#[wasm_bindgen]
impl Player {
    pub async fn open(canvas: OffscreenCanvas) -> Result<Player, Failure> {
        let missing = |cause: &dyn std::error::Error| Error::NoAdapter(cause.to_string());
        let instance = wgpu::Instance::default();
        let (width, height) = (canvas.width(), canvas.height());
        let surface = (instance.create_surface(wgpu::SurfaceTarget::OffscreenCanvas(canvas)))
            .map_err(|cause| missing(&cause))?;
        let wanted = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            ..Default::default()
        };
        let adapter = instance.request_adapter(&wanted).await.map_err(|cause| missing(&cause))?;
        let gpu = Gpu::from_adapter_async(&adapter).await?;
        let mut config = (surface.get_default_config(&adapter, width, height))
            .ok_or_else(|| Error::NoAdapter("the adapter cannot draw on a canvas".into()))?;
        config.view_formats = vec![config.format.add_srgb_suffix()];
        surface.configure(gpu.device(), &config);
        Ok(Self { gpu, surface, config, running: None })
    }

    /// Runs this text from now on. With `keep_agents`, a change of numbers alone is no restart.
    /// After a mistake the last scene goes on.
    pub fn load(
        &mut self,
        text: &str,
        allow_wgsl: bool,
        keep_agents: bool,
    ) -> Result<Summary, Failure> {
        let mut scene = Scene::parse(text)?;
        if !allow_wgsl && !scene.behaviour.is_empty() {
            let refusal = Error::Argument("this scene has WGSL code of its own".into());
            return Err(Failure { needs_consent: true, ..refusal.into() });
        }
        scene.add_bundled_twins();
        let size = self.size();
        let camera = Camera::new(&scene, size);
        if let Some(running) = self.running.as_mut().filter(|_| keep_agents) {
            let is_framed_anew = Camera::new(running.simulation.scene(), size) != camera;
            if running.simulation.update(&scene)? == Update::Live {
                if is_framed_anew {
                    running.camera = camera;
                }
                return running.summary();
            }
        }
        let simulation = Simulation::new(&self.gpu, &scene)?;
        let renderer = Renderer::new(&simulation, self.config.view_formats[0])?;
        self.running.insert(Running { simulation, renderer, camera }).summary()
    }

    /// Runs so many steps and draws on the canvas. Returns the steps done.
    pub fn draw(&mut self, steps: u32, width: u32, height: u32) -> Result<f64, Failure> {
        let most = self.gpu.device().limits().max_texture_dimension_2d;
        let size = [width, height].map(|side| side.clamp(1, most));
        let before = self.size();
        let Running { simulation, renderer, camera } =
            self.running.as_mut().ok_or_else(no_scene)?;
        if size != before {
            if *camera == Camera::new(simulation.scene(), before) {
                *camera = Camera::new(simulation.scene(), size);
            }
            [self.config.width, self.config.height] = size;
            self.surface.configure(self.gpu.device(), &self.config);
        }
        let wgpu::CurrentSurfaceTexture::Success(frame) = self.surface.get_current_texture() else {
            return Err(Error::Device("the canvas was lost".into()).into());
        };
        let format = Some(self.config.view_formats[0]);
        let view = wgpu::TextureViewDescriptor { format, ..Default::default() };
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        renderer.record_steps(&mut encoder, simulation, steps);
        renderer.draw(&mut encoder, simulation, camera, &frame.texture.create_view(&view));
        self.gpu.queue().submit([encoder.finish()]);
        self.gpu.queue().present(frame);
        Ok(simulation.steps_done() as f64)
    }

    /// Ends when the GPU has caught up, so that frames never queue.
    pub async fn finish(&self) -> Result<(), Failure> {
        Ok(self.gpu.wait_async().await?)
    }

    /// A drag of so many pixels turns a volume, and moves a plane.
    pub fn drag(&mut self, right: f32, down: f32) {
        let size = self.size();
        let Some(Running { simulation, camera, .. }) = &mut self.running else { return };
        if simulation.scene().world.is_volume() {
            let turn = RADIANS_PER_PICTURE_HEIGHT / size[1] as f32;
            camera.orbit(-right * turn, down * turn);
        } else {
            camera.pan([right, down], size);
        }
    }

    pub fn zoom(&mut self, factor: f32, x: f32, y: f32) {
        let size = self.size();
        self.running.iter_mut().for_each(|running| running.camera.zoom(factor, [x, y], size));
    }

    /// Puts the first marker under a pixel.
    pub fn move_marker(&mut self, x: f32, y: f32) -> Result<(), Failure> {
        let size = self.size();
        let Some(Running { simulation, camera, .. }) = &mut self.running else { return Ok(()) };
        let Some(name) = simulation.markers().next().map(|(name, _)| name.to_owned()) else {
            return Ok(());
        };
        let mut centred = *camera;
        centred.pan([size[0] as f32 / 2.0 - x, size[1] as f32 / 2.0 - y], size);
        Ok(simulation.set_marker(&name, centred.focus)?)
    }

    /// Checks a run of its own against the CPU, and returns the report.
    pub async fn verify(&self) -> Result<String, Failure> {
        let verdict = throng::verify_async(&self.gpu, self.scene()?, VERIFIED_STEPS).await?;
        Ok(verdict.report("scene"))
    }

    /// Times a run of its own, and returns the report.
    pub async fn bench(&self) -> Result<String, Failure> {
        Ok(bench::measure(&self.gpu, self.scene()?).await?)
    }

    fn scene(&self) -> Result<&Scene, Error> {
        self.running.as_ref().map(|running| running.simulation.scene()).ok_or_else(no_scene)
    }

    fn size(&self) -> [u32; 2] {
        [self.config.width, self.config.height]
    }
}

fn no_scene() -> Error {
    Error::Argument("no scene is running".into())
}
