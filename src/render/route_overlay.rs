//! The overlay of a route field. A field holds only directions, so its lengths are summed here.

use super::{attachments::Target, buffer::buffer, layers, pipeline::Pipeline};
use crate::compile::{Plan, routes::Routes};
use crate::gpu::codegen::{Shader, base_shader};
use crate::gpu::runtime::{Variables, compute_pipeline, upload};
use crate::{Error, Simulation};
use std::sync::Arc;
use wgpu::BufferUsages as Usage;

type Kernel = (wgpu::ComputePipeline, wgpu::BindGroup, Variables);

#[derive(Debug)]
pub(super) struct RouteOverlay {
    pub drawing: Pipeline,
    pub field: u32,
    /// The routes that the buffers and bind groups were made for.
    pub routes: Arc<Routes>,
    /// `begin`, `first_hops`, `double_hops` in each direction between the two hop buffers, and
    /// `stop_if_converged`.
    kernels: [Kernel; 5],
    hops: [wgpu::Buffer; 2],
    status: wgpu::Buffer,
    dispatch: wgpu::Buffer,
    /// The step at which the lengths were last brought up to date.
    measured_at: Option<u64>,
}

impl RouteOverlay {
    /// `own` has the renderer's lens.
    pub fn new(
        simulation: &Simulation,
        routes: &Arc<Routes>,
        field: u32,
        target: Target,
        own: &[(&str, &wgpu::Buffer)],
    ) -> Result<Self, Error> {
        let (gpu, device) = (&simulation.gpu, simulation.gpu.device());
        let hops = hop_buffers(simulation, routes)?;
        let status = buffer(simulation, &[0; 20], Usage::STORAGE | Usage::COPY_DST);
        let dispatch = buffer(simulation, &[0; 12], Usage::STORAGE | Usage::INDIRECT);
        let bindings = ping_pong_bindings(own, [&status, &dispatch], &hops);
        let drawing =
            Pipeline::new(simulation, layers::overlays::route_field(), target, &bindings[0])?;

        let shader = shader(&simulation.plan).compile(simulation.gpu.workarounds)?;
        let kernels = gpu.guarded(|| {
            let module = upload(device, &shader, "route lengths");
            let [begin, first, double, stop] = ENTRIES;
            let entries = [begin, first, double, double, stop];
            std::array::from_fn(|index| {
                let pipeline = compute_pipeline(&simulation.gpu, &module, entries[index]);
                let variables = Variables::of(&shader, &[entries[index]]);
                let layout = pipeline.get_bind_group_layout(0);
                let bind_group =
                    variables.bind(&simulation.executor, &layout, &bindings[index % 2]);
                (pipeline, bind_group, variables)
            })
        })?;
        let routes = routes.clone();
        Ok(Self { drawing, field, routes, kernels, hops, status, dispatch, measured_at: None })
    }

    /// Rebinds to the routes after a live change. Returns whether the field can still be shown.
    pub fn sync(&mut self, simulation: &Simulation, own: &[(&str, &wgpu::Buffer)]) -> bool {
        let routes = simulation.plan.routes.as_ref();
        let Some(routes) = routes.filter(|routes| (self.field as usize) < routes.fields.len())
        else {
            return false;
        };
        if routes.grid.nodes != self.routes.grid.nodes {
            let Ok(hops) = hop_buffers(simulation, routes) else { return false };
            self.hops = hops;
        }
        (self.routes, self.measured_at) = (routes.clone(), None);
        let bindings = ping_pong_bindings(own, [&self.status, &self.dispatch], &self.hops);
        self.drawing.rebind(simulation, &bindings[0]);
        for ((pipeline, bind_group, variables), own) in
            self.kernels.iter_mut().zip(bindings.iter().cycle())
        {
            *bind_group =
                variables.bind(&simulation.executor, &pipeline.get_bind_group_layout(0), own);
        }
        true
    }

    pub fn show(&mut self, field: u32) {
        if self.field != field {
            (self.field, self.measured_at) = (field, None);
        }
    }

    /// Brings the lengths up to date. For a moving goal the GPU decides whether there is work.
    pub fn measure(&mut self, encoder: &mut wgpu::CommandEncoder, simulation: &Simulation) {
        let moves = (self.field as usize) < self.routes.moving.len();
        // Congestion changes a field at most once a second, and tells the host nothing.
        let scene = &simulation.plan.scene;
        let second = |step: u64| (step as f64 * f64::from(scene.dt)) as u64;
        let now = second(simulation.steps_done());
        self.measured_at.take_if(|step| scene.routes.congestion && second(*step) != now);
        match self.measured_at.replace(simulation.steps_done()) {
            Some(step) if !moves || step == simulation.steps_done() => return,
            Some(_) => {}
            None => {
                // The first three words of `HopStatus` in `shaders/render/route_lengths.wgsl`.
                let fresh = [self.field, moves.into(), u32::MAX];
                let staged = buffer(simulation, bytemuck::cast_slice(&fresh), Usage::COPY_SRC);
                encoder.copy_buffer_to_buffer(&staged, 0, &self.status, 0, None);
            }
        }
        let mut pass = encoder.begin_compute_pass(&Default::default());
        let mut run = |(pipeline, bind_group, _): &Kernel, on_every_node: bool| {
            pass.set_pipeline(pipeline);
            pass.set_bind_group(0, bind_group, &[]);
            match on_every_node {
                true => pass.dispatch_workgroups_indirect(&self.dispatch, 0),
                false => pass.dispatch_workgroups(1, 1, 1),
            }
        };
        let [begin, first, ping, pong, stop_if_converged] = &self.kernels;
        run(begin, false);
        run(first, true);
        // An iteration makes hops four times as long, and no route visits a node twice.
        for _ in 0..=self.routes.grid.nodes.ilog(4) {
            run(ping, true);
            run(pong, true);
            run(stop_if_converged, false);
        }
    }
}

fn hop_buffers(simulation: &Simulation, routes: &Routes) -> Result<[wgpu::Buffer; 2], Error> {
    let (gpu, device) = (&simulation.gpu, simulation.gpu.device());
    let (size, limits) = (8 * u64::from(routes.grid.nodes), device.limits());
    let most = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
    if size > most {
        return Err(Error::Argument(format!(
            "drawing this route field needs {size} bytes, and the adapter allows {most}; \
                 raise `cell_size` under [routes]"
        )));
    }
    let (label, usage) = (Some("route hops"), Usage::STORAGE);
    let descriptor = wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false };
    gpu.guarded(|| [(); 2].map(|()| device.create_buffer(&descriptor)))
}

/// The bindings of a kernel that reads the first hop buffer and writes the second, and the reverse.
fn ping_pong_bindings<'a>(
    own: &[(&'a str, &'a wgpu::Buffer)],
    [status, dispatch]: [&'a wgpu::Buffer; 2],
    [hops, back_buffer]: &'a [wgpu::Buffer; 2],
) -> [Vec<(&'a str, &'a wgpu::Buffer)>; 2] {
    [(hops, back_buffer), (back_buffer, hops)].map(|(from, to)| {
        [
            own,
            &[
                ("hop_status", status),
                ("hop_dispatch", dispatch),
                ("hops", from),
                ("longer_hops", to),
            ],
        ]
        .concat()
    })
}

pub(super) const ENTRIES: [&str; 4] = ["begin", "first_hops", "double_hops", "stop_if_converged"];

pub(super) fn shader(plan: &Plan) -> Shader {
    base_shader(plan).with_file("render/route_lengths")
}
