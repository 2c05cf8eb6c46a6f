//! MSL as wgpu writes it for Metal.

use super::layout::{self, Resource};
use super::unit::{BOUNDS_CHECKS, Translated, Unit};
use crate::gpu::listing::{InstanceBuffer, Pipelines};
use naga::ShaderStage;
use naga::back::msl::{self, AttributeMapping, BindTarget, VertexBufferMapping};

/// Vertex buffers take their slots from here downwards.
const LAST_BUFFER_SLOT: u32 = 30;

pub(super) fn write(unit: &Unit) -> Translated {
    let options = msl::Options {
        // wgpu takes the newest that the system has. This is that of macOS 11.
        lang_version: (2, 3),
        per_entry_point_map: [(unit.entry.to_owned(), slots(unit))].into(),
        fake_missing_bindings: false,
        bounds_check_policies: BOUNDS_CHECKS,
        zero_initialize_workgroup_memory: unit.zeroes_workgroup_memory(),
        force_loop_bounding: true,
        ..msl::Options::default()
    };
    let vertex_buffers = match unit.pipelines {
        Pipelines::Render(buffers) if unit.stage == ShaderStage::Vertex => &buffers[..],
        _ => &[],
    };
    let pipeline = msl::PipelineOptions {
        entry_point: Some((unit.stage, unit.entry.into())),
        vertex_pulling_transform: true,
        vertex_buffer_mappings: vertex_buffers.iter().zip(0..).map(mapping).collect(),
        ..msl::PipelineOptions::default()
    };
    let (text, mut written) = msl::write_string(&unit.module, &unit.info, &options, &pipeline)?;
    Ok((written.entry_point_names.remove(0)?, text.into()))
}

/// Each stage numbers its own buffers and textures. A last buffer has the sizes of the others.
fn slots(unit: &Unit) -> msl::EntryPointResources {
    let (mut buffers, mut textures) = (0.., 0..);
    let mut needs_sizes = unit.stage == ShaderStage::Vertex;
    let mut resources = msl::BindingMap::new();
    for (binding, resource) in layout::of(unit.shader, &[unit.entry]) {
        let (buffer, texture, mutable) = match resource {
            Resource::Uniform => (buffers.next(), None, false),
            Resource::Storage { is_writable } => (buffers.next(), None, is_writable),
            Resource::Texture => (None, textures.next(), false),
            Resource::StorageTexture { is_writable } => (None, textures.next(), is_writable),
        };
        needs_sizes |= matches!(resource, Resource::Storage { .. });
        resources.insert(binding, BindTarget { buffer, texture, mutable, ..BindTarget::default() });
    }
    let sizes_buffer = buffers.next().filter(|_| needs_sizes);
    msl::EntryPointResources { resources, sizes_buffer, immediates_buffer: None }
}

fn mapping((buffer, index): (&InstanceBuffer, u32)) -> VertexBufferMapping {
    let attributes = buffer.attributes.iter().map(|attribute| AttributeMapping {
        shader_location: attribute.shader_location,
        offset: attribute.offset as u32,
        format: attribute.format,
    });
    VertexBufferMapping {
        id: LAST_BUFFER_SLOT - index,
        stride: buffer.stride as u32,
        step_mode: msl::VertexBufferStepMode::ByInstance,
        attributes: attributes.collect(),
    }
}
