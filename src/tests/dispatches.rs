//! How many dispatches and passes a step asks of a GPU.

use super::{bundled_plans, gpu};
use crate::compile::Plan;
use crate::gpu::passes;
use crate::gpu::runtime::{Op, PASSES_BEGUN, Workgroups};
use crate::{Scene, Simulation};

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
