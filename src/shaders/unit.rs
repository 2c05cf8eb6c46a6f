//! What wgpu translates in one go: one entry point of one pipeline.

use crate::gpu::codegen::Compiled;
use crate::gpu::listing::Pipelines;
use naga::back::pipeline_constants::process_overrides;
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::{Module, ShaderStage, valid::ModuleInfo};
use std::{borrow::Cow, error::Error};

/// The entry point's name after translation, and the file's contents.
pub(super) type Translated = Result<(String, Vec<u8>), Box<dyn Error>>;

/// What wgpu asks for unless the device checks accesses itself.
pub(super) const BOUNDS_CHECKS: BoundsCheckPolicies = BoundsCheckPolicies {
    index: BoundsCheckPolicy::Restrict,
    buffer: BoundsCheckPolicy::Restrict,
    image_load: BoundsCheckPolicy::Restrict,
    binding_array: BoundsCheckPolicy::Unchecked,
};

pub(super) struct Unit<'a> {
    pub shader: &'a Compiled,
    pub pipelines: &'a Pipelines,
    pub entry: &'a str,
    pub stage: ShaderStage,
    /// The shader without its other entry points.
    pub module: Cow<'a, Module>,
    pub info: Cow<'a, ModuleInfo>,
}

impl<'a> Unit<'a> {
    pub fn new(
        shader: &'a Compiled,
        pipelines: &'a Pipelines,
        entry: &'a str,
    ) -> Result<Self, Box<dyn Error>> {
        let found = shader.module.entry_points.iter().find(|point| point.name == entry);
        let stage = found.ok_or("the shader has no such entry point")?.stage;
        let chosen = Some((stage, entry));
        let (module, info) =
            process_overrides(&shader.module, &shader.info, chosen, &Default::default())?;
        Ok(Self { shader, pipelines, entry, stage, module, info })
    }

    /// The entry points that share this one's layout.
    pub fn pipeline_entries(&self) -> Vec<&str> {
        match self.pipelines {
            Pipelines::Compute(_) => vec![self.entry],
            Pipelines::Render(_) => vec!["vertex", "fragment"],
        }
    }

    /// As in `compute_pipeline`; render pipelines keep wgpu's default.
    pub fn zeroes_workgroup_memory(&self) -> bool {
        self.stage != ShaderStage::Compute
    }
}
