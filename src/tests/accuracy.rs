//! The shaders against the errors that WGSL allows a GPU.

use super::shader_code::functions;
use super::{bundled_plans, everything, gpu};
use crate::compile::Plan;
use crate::gpu::codegen::{Compiled, Shader, Workarounds};
use crate::gpu::passes;
use crate::gpu::runtime::{Executor, Pass, Program, Storage};
use crate::random::{scramble, unit_interval};
use crate::verify::verify_running;
use crate::{Scene, Simulation};
use naga::{BinaryOperator, Expression, MathFunction as Math};
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

const NUMBERS: Storage<[f32; 2]> = Storage::named("numbers");

/// A WGSL expression of `x` and `y` that gives a `vec2f`, for each pair of numbers.
fn evaluate(expression: &str, inputs: &[[f32; 2]]) -> Vec<[f32; 2]> {
    let text = format!(
        "#import shared/maths
        #bind var<storage, read_write> numbers: array<vec2f>;
        @compute @workgroup_size(256)
        fn evaluate(@builtin(global_invocation_id) at: vec3u) {{
            if at.x >= arrayLength(&numbers) {{ return; }}
            let x = numbers[at.x].x;
            let y = numbers[at.x].y;
            numbers[at.x] = {expression};
        }}"
    );
    let (mut program, count) = (Program::default(), inputs.len() as u32);
    program.filled_storage(NUMBERS, count, inputs);
    let ops =
        vec![program.shader(Shader::default().with_text("test", text)).for_each("evaluate", count)];
    program.passes.push(Pass { name: "evaluate", ops });
    let mut executor = Executor::new(gpu(), &program).unwrap();
    gpu().submit(|encoder| executor.record(encoder, 0, 1)).unwrap();
    gpu().read_part(executor.buffer(NUMBERS), 0, inputs.len()).unwrap()
}

/// Pairs from −1 to 1, times `scale`.
fn random_pairs(scale: f32) -> impl Iterator<Item = [f32; 2]> {
    let draw = move |n| (2.0 * unit_interval(scramble(n)) - 1.0) * scale;
    (0..3000).map(move |n| [draw(2 * n + 1), draw(2 * n + 2)])
}

#[test]
fn a_heading_is_right_to_two_rounding_errors() {
    let eighths = (-16..=16).map(|n| [n as f32 * FRAC_PI_4, 0.0]);
    let inputs =
        Vec::from_iter(eighths.chain([1e-4, 7.0, 1000.0].into_iter().flat_map(random_pairs)));
    for (&[angle, _], found) in inputs.iter().zip(evaluate("heading(x).xy", &inputs)) {
        let (sine, cosine) = f64::from(angle).sin_cos();
        let error = (f64::from(found[0]) - cosine).hypot(f64::from(found[1]) - sine);
        assert!(error < 2.0 * f64::from(f32::EPSILON), "{found:?} at {angle}");
    }
    assert_eq!(evaluate("heading(x).xy", &[[0.0; 2]]), [[1.0, 0.0]]);
    let [[cosine, sine]] = evaluate("heading(x).xy", &[[1e30, 0.0]])[..] else { panic!() };
    assert!((cosine.hypot(sine) - 1.0).abs() < 1e-6);
}

#[test]
fn a_bearing_is_right_to_four_rounding_errors_and_exact_on_the_axes() {
    let flat = random_pairs(1.0).map(|[x, y]| [x, 1e-6 * y]);
    let inputs = Vec::from_iter([1e-15, 1.0, 1e12].into_iter().flat_map(random_pairs).chain(flat));
    let bearing = "vec2f(bearing(vec3f(x, y, 0.0)))";
    for (&[x, y], [found, _]) in inputs.iter().zip(evaluate(bearing, &inputs)) {
        let expected = f64::from(y).atan2(x.into());
        let allowed = 4.0 * f64::from(f32::EPSILON) * expected.abs();
        assert!((f64::from(found) - expected).abs() <= allowed, "{found} for {x}, {y}");
    }
    let axes = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [-2.0, 0.0], [-2.0, -0.0], [0.0, -2.0]];
    let found = Vec::from_iter(evaluate(bearing, &axes).into_iter().map(|[angle, _]| angle));
    assert_eq!(found, [0.0, 0.0, FRAC_PI_2, PI, PI, -FRAC_PI_2]);
}

#[test]
fn a_small_decay_is_right_to_one_rounding_error_and_none_is_exactly_one() {
    let inputs = Vec::from_iter([1e-5, 0.249].into_iter().flat_map(random_pairs));
    for (&[x, _], [found, _]) in inputs.iter().zip(evaluate("vec2f(decay(abs(x)))", &inputs)) {
        let error = f64::from(found) - f64::from(-x.abs()).exp();
        assert!(error.abs() < f64::from(f32::EPSILON), "{found} at {x}");
    }
    assert_eq!(evaluate("vec2f(decay(x), decay(y))", &[[0.0, 1e9]]), [[1.0, 0.0]]);
}

#[test]
fn no_shader_of_a_step_calls_a_function_that_may_be_far_off() {
    for shader in bundled_plans().flat_map(|plan| passes::build(plan).shaders) {
        let compiled = shader.compile(Workarounds::Off).unwrap();
        for (function, _) in functions(&compiled) {
            let name = function.name.as_deref().unwrap();
            for (_, expression) in function.expressions.iter() {
                let Expression::Math { fun, .. } = expression else { continue };
                let is_allowed = match fun {
                    Math::Sin | Math::Cos | Math::Tan | Math::Sinh | Math::Cosh | Math::Tanh => {
                        false
                    }
                    Math::Asin | Math::Acos | Math::Atan | Math::Atan2 => false,
                    Math::Pow | Math::Log => false,
                    Math::Exp => name == "decay",
                    // There they only space out the first guesses of a search.
                    Math::Exp2 | Math::Log2 => name == "best_time",
                    _ => true,
                };
                assert!(is_allowed, "`{name}` calls {fun:?}");
            }
        }
    }
}

/// The shader with every quotient, root and exponential multiplied by `factor`.
fn imprecise(shader: &Shader, factor: f32) -> Shader {
    let compiled = shader.compile(gpu().clone().with_workarounds(false).workarounds).unwrap();
    let Compiled { module, resources, .. } = &compiled;
    let (mut source, mut insertions) = (compiled.source.clone(), Vec::new());
    for (function, types) in functions(&compiled) {
        for (handle, expression) in function.expressions.iter() {
            let is_inexact = match expression {
                Expression::Binary { op, .. } => *op == BinaryOperator::Divide,
                Expression::Math { fun, .. } => {
                    use Math::*;
                    matches!(
                        fun,
                        Sqrt | InverseSqrt | Length | Distance | Normalize | Exp | Exp2 | Log2
                    )
                }
                _ => false,
            };
            let kind = types[handle].ty.inner_with(&module.types).scalar_kind();
            if is_inexact && kind == Some(naga::ScalarKind::Float) {
                let mut span = function.expressions.get_span(handle).to_range().unwrap();
                // The span of a call has only the function's name.
                if matches!(expression, Expression::Math { .. }) {
                    let mut depth = 0;
                    let closing = source[span.end..].find(|c| {
                        depth += i32::from(c == '(') - i32::from(c == ')');
                        depth == 0
                    });
                    span.end += closing.unwrap() + 1;
                }
                insertions
                    .extend([(span.start, "(".into()), (span.end, format!(" * {factor:?}f)"))]);
            }
        }
    }
    insertions.sort();
    insertions.into_iter().rev().for_each(|(at, text)| source.insert_str(at, &text));
    for (number, resource) in resources.iter().enumerate() {
        source =
            source.replace(&format!("@group(0) @binding({number})"), &format!("#bind({resource})"));
    }
    Shader::default().with_text("imprecise", source)
}

/// WGSL allows 2 to 3 units in the last place for these, and hardware uses them. Software drivers
/// divide exactly, so the error is put in here, all to one side.
fn imprecise_simulation(scene: &Scene, factor: f32) -> Simulation {
    let plan = Plan::new(scene).unwrap();
    let mut program = passes::build(&plan);
    program.shaders.iter_mut().for_each(|shader| *shader = imprecise(shader, factor));
    Simulation::from_program(gpu(), plan, &program).unwrap()
}

const FACTORS: [f32; 2] = [1.0 + 2.0 * f32::EPSILON, 1.0 - 2.0 * f32::EPSILON];

fn failures_when_imprecise(scene: &Scene, factor: f32) -> Vec<String> {
    let verdict = verify_running(&mut imprecise_simulation(scene, factor), 30).unwrap();
    let mismatches = verdict.mismatches.iter().take(3).map(ToString::to_string);
    let lines = verdict.failures().into_iter().chain(mismatches);
    lines.map(|line| format!("{}, times {factor}: {line}", scene.description)).collect()
}

#[test]
fn every_behaviour_is_verified_with_imprecise_quotients_and_roots() {
    assert_eq!(failures_when_imprecise(&everything(), FACTORS[1]).join("\n"), "");
}

#[test]
fn an_exact_half_turn_goes_the_same_way_with_imprecise_quotients() {
    let scene = Scene::parse(
        "[[group]]\nname = 'a'\nagents = [{ position = [1, 1], orientation = 0 }]
        steer = [{ type = 'align', orientation = 0, opposite = true }]",
    );
    for factor in FACTORS {
        let mut simulation = imprecise_simulation(scene.as_ref().unwrap(), factor);
        simulation.step(1).unwrap();
        assert!(simulation.agents().unwrap()[0].rotation > 0.0, "times {factor}");
    }
}

#[test]
fn cars_without_goals_are_verified_with_imprecise_roots() {
    let scene = Scene::bundled("racing").unwrap();
    assert_eq!(failures_when_imprecise(&scene, FACTORS[0]).join("\n"), "");
}

#[test]
#[ignore = "compiles every bundled scene twice"]
fn every_bundled_scene_is_verified_with_imprecise_quotients_and_roots() {
    let mut failures = Vec::new();
    let scenes = Scene::bundled_names().into_iter().map(|name| Scene::bundled(name).unwrap());
    // A custom behaviour has no twin to be compared with.
    for scene in scenes.filter(|scene| scene.behaviour.is_empty()) {
        let small = scene.scaled(3000).ok().filter(|_| scene.check().unwrap() > 3000);
        for factor in FACTORS {
            failures.extend(failures_when_imprecise(small.as_ref().unwrap_or(&scene), factor));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn coasting_keeps_its_speed_with_imprecise_quotients_and_roots() {
    let scene = Scene::parse(include_str!("../../tests/scenes/coasting.toml")).unwrap();
    for factor in FACTORS {
        let mut simulation = imprecise_simulation(&scene, factor);
        let before = simulation.agents().unwrap();
        simulation.step(3000).unwrap();
        for (before, after) in before.iter().zip(simulation.agents().unwrap()) {
            let speeds = [before, &after].map(|agent| glam::Vec3::from(agent.velocity).length());
            assert!((speeds[1] / speeds[0] - 1.0).abs() < 1e-5, "{before:?} became {after:?}");
        }
    }
}
