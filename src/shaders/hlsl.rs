//! HLSL as wgpu writes it for DX12.

use super::layout::{self, Resource};
use super::unit::{Translated, Unit};
use naga::ShaderStage;
use naga::back::hlsl::{self, BindTarget, FragmentEntryPoint, ShaderModel};

pub(super) fn write(unit: &Unit) -> Translated {
    // The next free `b`, `t` and `u` register.
    let (mut constant, mut read_only, mut unordered) = (0, 0, 0);
    let mut binding_map = hlsl::BindingMap::new();
    for (binding, resource) in layout::of(unit.shader, &unit.pipeline_entries()) {
        let next = match resource {
            Resource::Uniform => &mut constant,
            Resource::Texture | Resource::Storage { is_writable: false } => &mut read_only,
            Resource::StorageTexture { .. } | Resource::Storage { .. } => &mut unordered,
        };
        binding_map.insert(binding, BindTarget { register: *next, ..BindTarget::default() });
        *next += 1;
    }
    let options = hlsl::Options {
        // FXC's. For DXC's models the text differs only in a custom behaviour's packed dot products.
        shader_model: ShaderModel::V5_1,
        binding_map,
        fake_missing_bindings: false,
        special_constants_binding: Some(BindTarget { register: constant, ..BindTarget::default() }),
        zero_initialize_workgroup_memory: unit.zeroes_workgroup_memory(),
        restrict_indexing: true,
        force_loop_bounding: true,
        ..hlsl::Options::default()
    };
    let pipeline = hlsl::PipelineOptions { entry_point: Some((unit.stage, unit.entry.into())) };
    // A vertex shader's outputs are cut down to what the fragment shader reads.
    let fragment = FragmentEntryPoint::new(&unit.shader.module, "fragment")
        .filter(|_| unit.stage == ShaderStage::Vertex);

    let mut text = String::new();
    let mut writer = hlsl::Writer::new(&mut text, &options, &pipeline);
    let mut written = writer.write(&unit.module, &unit.info, fragment.as_ref())?;
    Ok((written.entry_point_names.remove(0)?, text.into()))
}
