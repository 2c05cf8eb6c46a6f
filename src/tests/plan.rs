//! What is declared in one place: stages, per-agent fields and kinds of avoidance. A new one fails
//! here until it is in a scene that other tests run on both back ends.

use super::{everything, gpu};
use crate::compile::{AgentField, Plan, Stage};
use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{Executor, Pass, Program};
use crate::scene::Avoidance;
use crate::{Scene, Simulation};

fn verified_plans() -> Vec<Plan> {
    let bundled = Scene::bundled_names().into_iter().map(|name| Scene::bundled(name).unwrap());
    bundled.chain([everything()]).map(|scene| Plan::new(&scene).unwrap()).collect()
}

#[test]
fn every_stage_field_and_kind_of_avoidance_is_in_a_verified_scene() {
    let plans = verified_plans();
    for stage in Stage::ALL {
        let is_used = plans.iter().flat_map(Plan::stages).any(|used| used == *stage);
        assert!(is_used, "add a scene with the stage `{}`", stage.name());
    }
    for &field in AgentField::ALL {
        let is_used = plans.iter().any(|plan| plan.memory.has(field));
        assert!(is_used, "add a scene with the field `{}`", field.name());
    }
    // Only this scene is searched for names that clash between steering and avoidance.
    let groups = everything().group.into_iter();
    let used = Vec::from_iter(groups.filter_map(|group| Some(group.avoidance?.type_name())));
    for kind in Avoidance::TYPES {
        assert!(used.contains(kind), "add the avoidance `{kind}` to everything.toml");
    }
}

#[test]
fn a_step_has_the_stages_that_its_scene_needs_in_their_order() {
    let scene = Scene::parse(
        "dt = 0.1\nobstacle = [{ type = 'circle', center = [9, 9], radius = 1 }]
        [[group]]\nname = 'prey'\nagents = [{ position = [1, 1] }]
        [[group]]\nname = 'pack'\ncount = 4
        steer = [{ type = 'navigate', target = { agent = 0 } }]
        [[sink]]\ntype = 'disc'\ncenter = [50, 50]\nradius = 1",
    )
    .unwrap();
    let expected = ["bin", "survey", "steer", "route", "integrate", "renew"];
    assert_eq!(Vec::from_iter(Plan::new(&scene).unwrap().stages().map(Stage::name)), expected);
    let times = Simulation::new(gpu(), &scene).unwrap().timed_step().unwrap();
    assert_eq!(Vec::from_iter(times.iter().map(|time| time.name)), expected);
}

/// Snapshots store the fields by position, so this order holds for good.
#[test]
fn an_agent_has_only_the_fields_that_its_scene_needs_in_a_fixed_order() {
    let names = |toml: &str, group| {
        let fields = Plan::new(&Scene::parse(toml).unwrap()).unwrap().memory.contents(group);
        Vec::from_iter(fields.iter().map(|field| field.name))
    };
    let idle = "[[group]]\nname = 'idle'\ncount = 1\n";
    assert_eq!(names(idle, 0), [""; 0]);
    assert_eq!(names(&format!("world.size = [9, 9, 9]\n{idle}"), 0), ["up"]);

    let busy = format!(
        "{idle}[[group]]\nname = 'busy'\ncount = 1\ngoal = [5, 5]\nmotor = {{ type = 'car' }}
        steer = [{{ type = 'arrive', target = 'goal' }}, {{ type = 'wander' }}]
        [[platform]]\nmin = [0, 0]\nmax = [2, 2]\nheight = 1
        [[formation]]\nname = 'f'\nmembers = 'idle'\npattern = {{ type = 'line' }}"
    );
    let own = ["motor_intent", "car_reversing", "wander"];
    let with = |own: [&'static str; 3]| {
        [&["height", "formation"][..], &own, &["arrival", "goal", "progress"]].concat()
    };
    assert_eq!(names(&busy, 0), with(["unused"; 3]));
    assert_eq!(names(&busy, 1), with(own));
}

#[test]
fn a_resource_that_no_stage_adds_is_named() {
    let text = "#bind var<storage, read_write> forgotten: u32;
        @compute @workgroup_size(1) fn count() { forgotten += 1u; }";
    let mut program = Program::default();
    let shader = program.shader(Shader::default().with_text("mine.wgsl", text.into()));
    program.passes.push(Pass { name: "mine", ops: vec![shader.for_each("count", 1)] });
    let message = Executor::new(gpu(), &program).unwrap_err().to_string();
    assert!(message.contains("`count` in the pass `mine` uses `forgotten`"), "{message}");
}
