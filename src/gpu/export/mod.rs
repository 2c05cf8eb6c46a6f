//! Getting agents and events to a host program without waiting for the GPU.

mod instances;
mod pending;
mod reading;

pub use instances::{Instance, Instances, UpAxis};
pub use pending::Pending;

use super::program::dispatch_shape;
use super::shader::Shader;
use super::{Simulation, machine};
use crate::Error;

/// A pass over every agent that is no part of a step.
#[derive(Debug)]
pub(crate) struct ExportPass {
    pipeline: wgpu::ComputePipeline,
    bindings: Vec<(String, u32)>,
}

impl ExportPass {
    fn new(simulation: &Simulation, shader: &Shader, entry: &str) -> Result<Self, Error> {
        let (shader, device) = (shader.compile()?, simulation.gpu.device());
        let bindings =
            shader.bindings(entry).into_iter().map(|(name, at)| (name.to_owned(), at)).collect();
        simulation.gpu.guarded(|| Self {
            pipeline: machine::pipeline(device, &shader.upload(device, entry), entry),
            bindings,
        })
    }

    /// Binds each variable to the buffer of its name: one of `own`, or else the simulation's.
    fn record(
        &self,
        simulation: &Simulation,
        encoder: &mut wgpu::CommandEncoder,
        own: &[(&str, &wgpu::Buffer)],
    ) {
        let entries = self.bindings.iter().map(|(name, binding)| {
            let own = own.iter().find(|(own, _)| own == name);
            let resource = own
                .map_or_else(|| simulation.machine.binding(name), |own| own.1.as_entire_binding());
            wgpu::BindGroupEntry { binding: *binding, resource }
        });
        let bind_group = simulation.gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("export"),
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &Vec::from_iter(entries),
        });
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &bind_group, &[]);
        let [x, y] = dispatch_shape(simulation.plan.agent_count);
        pass.dispatch_workgroups(x, y, 1);
    }
}

/// The shaders of both passes, for the test that translates every shader.
#[cfg(test)]
pub(crate) fn shaders(plan: &crate::scene::plan::Plan) -> [Shader; 2] {
    [instances::shader(plan, UpAxis::Y), reading::shader(plan)]
}
