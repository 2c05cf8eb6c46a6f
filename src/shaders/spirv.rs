//! SPIR-V as wgpu writes it for a Vulkan 1.1 device with no optional features.

use super::layout;
use super::unit::{BOUNDS_CHECKS, Translated, Unit};
use naga::back::spv::{self, BindingInfo, WriterFlags, ZeroInitializeWorkgroupMemoryMode};

pub(super) fn write(unit: &Unit) -> Translated {
    // wgpu closes the gaps between binding numbers.
    let bindings = layout::of(unit.shader, &unit.pipeline_entries()).into_keys().zip(0..);
    let binding_map = bindings.map(|(declared, binding)| {
        (declared, BindingInfo { descriptor_set: 0, binding, binding_array_size: None })
    });
    let options = spv::Options {
        lang_version: (1, 3),
        flags: WriterFlags::LABEL_VARYINGS | WriterFlags::FORCE_POINT_SIZE,
        binding_map: binding_map.collect(),
        fake_missing_bindings: false,
        bounds_check_policies: BOUNDS_CHECKS,
        zero_initialize_workgroup_memory: match unit.zeroes_workgroup_memory() {
            true => ZeroInitializeWorkgroupMemoryMode::Polyfill,
            false => ZeroInitializeWorkgroupMemoryMode::None,
        },
        force_loop_bounding: true,
        use_storage_input_output_16: false,
        ..spv::Options::default()
    };
    let pipeline =
        spv::PipelineOptions { shader_stage: unit.stage, entry_point: unit.entry.into() };
    let words = spv::write_vec(&unit.module, &unit.info, &options, Some(&pipeline))?;
    Ok((unit.entry.into(), words.into_iter().flat_map(u32::to_le_bytes).collect()))
}
