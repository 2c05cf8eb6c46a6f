//! The bind group layout that wgpu derives from a pipeline's entry points.

use crate::gpu::codegen::Compiled;
use naga::{AddressSpace, ImageClass, ResourceBinding, StorageAccess, TypeInner};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Resource {
    Uniform,
    Storage { is_writable: bool },
    Texture,
    StorageTexture { is_writable: bool },
}

/// The resources that any of `entries` uses, in the order of their binding numbers.
pub(super) fn of(shader: &Compiled, entries: &[&str]) -> BTreeMap<ResourceBinding, Resource> {
    let used = entries.iter().flat_map(|entry| shader.uses(entry));
    let used = Vec::from_iter(used.map(|used| used.binding));
    let resources = shader.module.global_variables.iter().filter_map(|(_, global)| {
        let binding = global.binding.filter(|it| used.contains(&it.binding))?;
        let resource = match (global.space, &shader.module.types[global.ty].inner) {
            (AddressSpace::Uniform, _) => Resource::Uniform,
            (AddressSpace::Storage { access }, _) => {
                Resource::Storage { is_writable: access.contains(StorageAccess::STORE) }
            }
            (_, TypeInner::Image { class: ImageClass::Storage { access, .. }, .. }) => {
                Resource::StorageTexture { is_writable: access.contains(StorageAccess::STORE) }
            }
            (_, TypeInner::Image { .. }) => Resource::Texture,
            (_, other) => unreachable!("a program has only buffers and textures, not {other:?}"),
        };
        Some((binding, resource))
    });
    resources.collect()
}
