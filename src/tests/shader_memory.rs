//! Uses of memory that work on one driver and not on another.

use super::bundled_plans;
use super::shader_code::{functions, statements};
use crate::gpu::codegen::{Compiled, Shader, Workarounds};
use naga::proc::{Alignment, Layouter};
use naga::{AddressSpace, ImageClass, Module, Statement, StorageAccess};
use naga::{Handle, Type, TypeInner};

fn plain_modules() -> impl Iterator<Item = Compiled> {
    let shaders = bundled_plans().flat_map(crate::shaders::list);
    shaders.map(|listed| listed.shader.compile(Workarounds::Off).unwrap())
}

/// On DX12, wgpu puts no barrier between writing a storage texture and reading it as one.
#[test]
fn without_the_workarounds_no_storage_texture_is_read() {
    for compiled in plain_modules() {
        for (_, global) in compiled.module.global_variables.iter() {
            if let TypeInner::Image { class: ImageClass::Storage { access, .. }, .. } =
                compiled.module.types[global.ty].inner
            {
                assert_eq!(access, StorageAccess::STORE, "{:?}", global.name);
            }
        }
    }
}

/// Such a write may touch the whole vector, while it looks safe beside a use of another part.
#[test]
fn no_shader_writes_a_part_of_a_vector_that_invocations_share() {
    let mut stores = 0;
    for compiled in plain_modules() {
        for (function, types) in functions(&compiled) {
            for statement in statements(&function.body) {
                let &Statement::Store { pointer, .. } = statement else { continue };
                // A part of a vector has no type of its own to point to.
                let is_shared_part = matches!(
                    types[pointer].ty.inner_with(&compiled.module.types),
                    TypeInner::ValuePointer {
                        space: AddressSpace::Storage { .. } | AddressSpace::WorkGroup,
                        ..
                    }
                );
                assert!(!is_shared_part, "in {:?}", function.name);
                stores += 1;
            }
        }
    }
    assert!(stores > 1000);
}

/// Whether a type is laid out the same once `@align` and `@size` are dropped. In a uniform, GLSL
/// itself pads a struct to 16 bytes.
fn needs_no_attribute(module: &Module, sizes: &Layouter, ty: Handle<Type>, uniform: bool) -> bool {
    match &module.types[ty].inner {
        TypeInner::Array { base, .. } => needs_no_attribute(module, sizes, *base, uniform),
        TypeInner::Struct { members, span } => {
            let mut end = 0;
            let is_packed = members.iter().all(|member| {
                let offset = sizes[member.ty].alignment.round_up(end);
                end = offset + sizes[member.ty].size;
                offset == member.offset && needs_no_attribute(module, sizes, member.ty, uniform)
            });
            let alignment = if uniform { Alignment::SIXTEEN } else { sizes[ty].alignment };
            is_packed && alignment.round_up(end) == alignment.round_up(*span)
        }
        _ => true,
    }
}

fn buffers_that_glsl_lays_out_differently(Compiled { module, .. }: Compiled) -> Vec<String> {
    let mut sizes = Layouter::default();
    sizes.update(module.to_ctx()).unwrap();
    let differs = |global: &&naga::GlobalVariable| {
        let uniform = global.space == AddressSpace::Uniform;
        global.binding.is_some() && !needs_no_attribute(&module, &sizes, global.ty, uniform)
    };
    let globals = module.global_variables.iter().map(|(_, global)| global);
    globals.filter(differs).filter_map(|global| global.name.clone()).collect()
}

#[test]
fn every_buffer_keeps_its_layout_in_glsl() {
    let faulty = "struct Aligned { a: u32, @align(16) b: u32 }
        struct Long { @size(16) a: u32 }
        #bind var<storage> aligned: Aligned;
        #bind var<storage> long_in_storage: array<Long>;
        #bind var<uniform> long_in_uniform: array<Long, 2>;";
    let faulty = Shader::default().with_text("test", faulty.into()).compile(Workarounds::Off);
    let found = buffers_that_glsl_lays_out_differently(faulty.unwrap());
    assert_eq!(found, ["aligned", "long_in_storage"]);
    for compiled in plain_modules() {
        assert_eq!(buffers_that_glsl_lays_out_differently(compiled), [""; 0]);
    }
}
