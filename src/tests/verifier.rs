//! The verifier must notice a shader that is wrong.

use super::gpu;
use crate::compile::Plan;
use crate::gpu::{codegen::Part, passes};
use crate::verify::verify_running;
use crate::{Scene, Simulation, Verdict};

fn verdict_with(file: &str, right: &str, wrong: &str) -> Verdict {
    let plan = Plan::new(&Scene::bundled("flock").unwrap().scaled(1500).unwrap()).unwrap();
    let mut program = passes::build(&plan);
    let parts = program.shaders.iter_mut().flat_map(|shader| &mut shader.parts);
    for Part { text, .. } in parts.filter(|part| part.name.contains(file)) {
        assert!(text.contains(right), "{file} no longer has `{right}`");
        *text = text.replace(right, wrong);
    }
    verify_running(&mut Simulation::from_program(gpu(), plan, &program).unwrap(), 3).unwrap()
}

#[test]
fn the_right_shaders_pass() {
    let verdict = verdict_with("cohesion", "p.strength", "p.strength");
    assert!(verdict.passed() && verdict.compared == 3 * 1500, "{verdict:?}");
}

#[test]
fn a_behaviour_that_is_five_percent_too_strong_fails() {
    let verdict = verdict_with("cohesion", "p.strength", "p.strength * 1.05");
    assert!(!verdict.passed());
    assert!(verdict.mismatches[0].to_string().contains("of `birds`"));
}

#[test]
fn a_sweep_that_misses_the_rim_fails() {
    assert!(!verdict_with("strips", "= area.radius *", "= 0.8 * area.radius *").passed());
}

#[test]
fn a_sort_that_loses_agents_fails() {
    assert!(!verdict_with("bin/sort", "return place;", "return start;").passed());
}
