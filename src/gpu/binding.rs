//! Binding the variables of a shader that is no part of a step, by their names.

use super::program::dispatch_shape;
use super::shader::{Compiled, Shader};
use super::{Gpu, Simulation, machine};
use crate::Error;
use std::collections::BTreeMap;

/// The binding number of each variable that some entry points use.
#[derive(Debug)]
pub(crate) struct Variables(BTreeMap<String, u32>);

impl Variables {
    pub fn of(shader: &Compiled, entries: &[&str]) -> Self {
        let used = entries.iter().flat_map(|entry| shader.bindings(entry));
        Self(used.map(|(name, binding)| (name.to_owned(), binding)).collect())
    }

    /// Binds each to the buffer or texture of its name: one of `own`, or else the simulation's.
    pub fn bind(
        &self,
        simulation: &Simulation,
        layout: &wgpu::BindGroupLayout,
        own: &[(&str, &wgpu::Buffer)],
    ) -> wgpu::BindGroup {
        let entries = Vec::from_iter(self.0.iter().map(|(variable, &binding)| {
            let resource = match own.iter().find(|(name, _)| name == variable) {
                Some((_, buffer)) => buffer.as_entire_binding(),
                None => simulation.machine.binding(variable),
            };
            wgpu::BindGroupEntry { binding, resource }
        }));
        let descriptor = wgpu::BindGroupDescriptor { label: None, layout, entries: &entries };
        simulation.gpu.device().create_bind_group(&descriptor)
    }
}

/// A compute pass with one invocation for each agent.
#[derive(Debug)]
pub(crate) struct AgentPass {
    pipeline: wgpu::ComputePipeline,
    variables: Variables,
}

impl AgentPass {
    pub fn new(gpu: &Gpu, shader: &Shader, entry: &str) -> Result<Self, Error> {
        let (shader, device) = (shader.compile()?, gpu.device());
        let pipeline =
            gpu.guarded(|| machine::pipeline(device, &shader.upload(device, entry), entry))?;
        Ok(Self { pipeline, variables: Variables::of(&shader, &[entry]) })
    }

    pub fn bind(&self, simulation: &Simulation, own: &[(&str, &wgpu::Buffer)]) -> BoundPass {
        let layout = self.pipeline.get_bind_group_layout(0);
        BoundPass {
            pipeline: self.pipeline.clone(),
            bind_group: self.variables.bind(simulation, &layout, own),
            workgroups: dispatch_shape(simulation.plan.agent_count),
        }
    }
}

#[derive(Debug)]
pub(crate) struct BoundPass {
    pipeline: wgpu::ComputePipeline,
    bind_group: wgpu::BindGroup,
    workgroups: [u32; 2],
}

impl BoundPass {
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder) {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass.dispatch_workgroups(self.workgroups[0], self.workgroups[1], 1);
    }
}
