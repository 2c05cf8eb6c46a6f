//! What a step asks of a GPU: how many dispatches and passes, and which kinds of access.

use super::{bundled_plans, gpu};
use crate::compile::Plan;
use crate::gpu::codegen::Workarounds;
use crate::gpu::passes;
use crate::gpu::runtime::{Op, PASSES_BEGUN, Workgroups};
use crate::{Scene, Simulation};
use naga::{AddressSpace, Block, Expression, ImageClass, Statement, StorageAccess, TypeInner};

fn flock(agents: u32) -> Scene {
    Scene::bundled("flock").unwrap().scaled(agents).unwrap()
}

#[test]
fn a_flock_takes_seven_dispatches_a_step_and_a_small_one_five() {
    let dispatches =
        |agents| passes::build(&Plan::new(&flock(agents)).unwrap()).dispatches_in_a_step();
    assert_eq!([1000, 8191, 8192, 1_000_000].map(dispatches), [5, 5, 7, 7]);
}

#[test]
fn no_step_has_an_indirect_dispatch() {
    for pass in bundled_plans().flat_map(|plan| passes::build(plan).passes) {
        for op in &pass.ops {
            let Op::Run(kernel) = op else { continue };
            assert!(matches!(kernel.workgroups, Workgroups::Fixed(_)), "{kernel:?}");
        }
    }
}

/// wgpu makes its command buffers for each pass.
#[test]
fn any_number_of_steps_is_recorded_as_one_pass() {
    let [mut recorded, mut stepped] = [(); 2].map(|()| Simulation::new(gpu(), &flock(20)).unwrap());
    recorded.step(1).unwrap();
    for steps in [1, 5000] {
        let before = PASSES_BEGUN.get();
        gpu().submit(|encoder| recorded.record(encoder, steps)).unwrap();
        assert_eq!(PASSES_BEGUN.get() - before, 1);
    }
    stepped.step(5002).unwrap();
    assert_eq!(recorded.agents().unwrap(), stepped.agents().unwrap());
}

fn plain_modules() -> impl Iterator<Item = crate::gpu::codegen::Compiled> {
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

fn stored_pointers(block: &Block) -> Vec<naga::Handle<Expression>> {
    let of_statement = |statement: &Statement| match statement {
        Statement::Store { pointer, .. } => vec![*pointer],
        Statement::Block(inner) => stored_pointers(inner),
        Statement::If { accept: a, reject: b, .. }
        | Statement::Loop { body: a, continuing: b, .. } => {
            [stored_pointers(a), stored_pointers(b)].concat()
        }
        Statement::Switch { cases, .. } => {
            cases.iter().flat_map(|case| stored_pointers(&case.body)).collect()
        }
        _ => Vec::new(),
    };
    block.iter().flat_map(of_statement).collect()
}

/// Such a write may touch the whole vector, while it looks safe beside a use of another part.
#[test]
fn no_shader_writes_a_part_of_a_vector_that_invocations_share() {
    let mut stores = 0;
    for compiled in plain_modules() {
        let (module, info) = (&compiled.module, &compiled.info);
        let functions = module.functions.iter().map(|(handle, function)| (function, &info[handle]));
        let entries = module.entry_points.iter().enumerate();
        let entries = entries.map(|(index, entry)| (&entry.function, info.get_entry_point(index)));
        for (function, types) in functions.chain(entries) {
            for pointer in stored_pointers(&function.body) {
                // A part of a vector has no type of its own to point to.
                let is_shared_part = matches!(
                    types[pointer].ty.inner_with(&module.types),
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
