//! Binds a shader that runs outside a step to an executor's resources, and to its own buffers.

use super::pipelines::{compute_pipeline, upload};
use super::program::dispatch_shape;
use super::{Executor, Gpu};
use crate::Error;
use crate::gpu::codegen::{Compiled, Shader};
use std::collections::BTreeMap;

/// By binding number, the resources that some entry points use.
#[derive(Debug)]
pub(crate) struct Variables(BTreeMap<u32, String>);

impl Variables {
    pub fn of(shader: &Compiled, entries: &[&str]) -> Self {
        let uses = entries.iter().flat_map(|entry| shader.uses(entry));
        Self(uses.map(|used| (used.binding, used.resource.to_owned())).collect())
    }

    /// Binds each variable to the resource that its `#bind` names: one of `own`, or else the
    /// executor's.
    pub fn bind(
        &self,
        executor: &Executor,
        layout: &wgpu::BindGroupLayout,
        own: &[(&str, &wgpu::Buffer)],
    ) -> wgpu::BindGroup {
        let entries = Vec::from_iter(self.0.iter().map(|(&binding, wanted)| {
            let resource = match own.iter().find(|(name, _)| name == wanted) {
                Some((_, buffer)) => buffer.as_entire_binding(),
                None => executor.binding(wanted),
            };
            wgpu::BindGroupEntry { binding, resource }
        }));
        let descriptor = wgpu::BindGroupDescriptor { label: None, layout, entries: &entries };
        executor.device.create_bind_group(&descriptor)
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
        let (shader, device) = (shader.compile(gpu.workarounds)?, gpu.device());
        let pipeline =
            gpu.guarded(|| compute_pipeline(gpu, &upload(device, &shader, entry), entry))?;
        Ok(Self { pipeline, variables: Variables::of(&shader, &[entry]) })
    }

    pub fn bind(
        &self,
        executor: &Executor,
        agents: u32,
        own: &[(&str, &wgpu::Buffer)],
    ) -> BoundPass {
        let layout = self.pipeline.get_bind_group_layout(0);
        BoundPass {
            pipeline: self.pipeline.clone(),
            bind_group: self.variables.bind(executor, &layout, own),
            workgroups: dispatch_shape(agents),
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
