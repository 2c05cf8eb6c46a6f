//! A host with its own window, device and pipeline. Throng only records into its encoder.

use std::{error::Error, sync::Arc};
use throng::{Gpu, Instance, Instances, Scene, Simulation, UpAxis, wgpu};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};
use winit::{application::ApplicationHandler, event::WindowEvent};

const SHADER: &str = "
@vertex
fn vertex(@builtin(vertex_index) corner: u32, @location(0) position: vec3f,
          @location(2) turn: vec4f, @location(4) radius: f32) -> @builtin(position) vec4f {
    let model = array(vec3f(2, 0, 0), vec3f(-1, 1, 0), vec3f(-1, -1, 0))[corner] * radius;
    let turned = model + 2.0 * cross(turn.xyz, cross(turn.xyz, model) + turn.w * model);
    return vec4f((position + turned).xy / vec2f(80, 45) - 1.0, 0.0, 1.0);
}

@fragment
fn fragment() -> @location(0) vec4f { return vec4f(0.4, 0.8, 1.0, 1.0); }";

struct Host {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    gpu: Gpu,
    pipeline: wgpu::RenderPipeline,
    simulation: Simulation,
    instances: Instances,
}

impl Host {
    fn new(event_loop: &ActiveEventLoop) -> Result<Self, Box<dyn Error>> {
        let window = Arc::new(event_loop.create_window(Window::default_attributes())?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        let size = window.inner_size();
        let config = surface
            .get_default_config(&adapter, size.width, size.height)
            .ok_or("no surface format")?;
        surface.configure(&device, &config);

        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(SHADER.into()),
        });
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(Instance::LAYOUT)],
            },
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(config.format.into())],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });

        let gpu = Gpu::from_device(device, queue);
        let simulation = Simulation::new(&gpu, &Scene::bundled("predators")?)?;
        let instances = Instances::new(&simulation, UpAxis::Z)?;
        Ok(Self { window, surface, config, gpu, pipeline, simulation, instances })
    }

    fn frame(&mut self) {
        self.window.request_redraw();
        let (size, device) = (self.window.inner_size(), self.gpu.device());
        let wgpu::CurrentSurfaceTexture::Success(frame) = self.surface.get_current_texture() else {
            (self.config.width, self.config.height) = (size.width.max(1), size.height.max(1));
            return self.surface.configure(device, &self.config);
        };
        let mut encoder = device.create_command_encoder(&Default::default());
        self.simulation.record(&mut encoder, 1);
        self.instances.record(&mut encoder, &self.simulation);

        let view = frame.texture.create_view(&Default::default());
        let target = wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_vertex_buffer(0, self.instances.buffer().slice(..));
        pass.draw(0..3, 0..self.instances.count());
        drop(pass);
        self.gpu.queue().submit([encoder.finish()]);
        self.gpu.queue().present(frame);
    }
}

struct App(Option<Host>);

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.0 = Some(Host::new(event_loop).expect("could not start"));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match (event, &mut self.0) {
            (WindowEvent::RedrawRequested, Some(host)) => host.frame(),
            (WindowEvent::CloseRequested, _) => event_loop.exit(),
            _ => {}
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    Ok(EventLoop::new()?.run_app(&mut App(None))?)
}
