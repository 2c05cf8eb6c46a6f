//! The glue that evaluates each group's tree of behaviours.

use super::states;
use super::writer::{Glue, for_group, wgsl_name};
use crate::compile::{AgentField, OrcaParams, Plan};
use crate::gpu::codegen::Shader;
use crate::scene::reading::{Argument, Bound, Value};
use crate::scene::{Arrive, Behaviour, BehaviourKind};

/// Adds `decide` and all that it calls. Returns the shader and the numbers for `uniform`.
pub(crate) fn steering(plan: &Plan, shader: Shader, uniform: &'static str) -> (Shader, Vec<f32>) {
    let mut glue = Glue::new(plan, shader, uniform);
    let (mut prepare, mut decide) = (String::new(), String::new());
    for (index, group) in plan.groups.iter().enumerate() {
        let root = emit(&mut glue, &group.root);
        let turning = states::turns_now(std::slice::from_ref(&group.root));
        decide += &for_group(plan, index, &format!("wish = {root}(me);\nturning = {turning};"));
        if let Some(field) = plan.scene.group[index].motor.handling().intent_field() {
            decide += &for_group(plan, index, &format!("remember(me, {}u, intent);", field.0));
        }
        let reach = glue.number(group.reach);
        let loading = glue.accumulators.finish_group();
        prepare += &for_group(plan, index, &format!("reach = {reach};\n{loading}"));
    }
    if plan.memory.has(AgentField::Arrival) {
        glue.shader.include("shared/arrival");
        decide += "update_arrival(me);\n";
    }
    decide += &progress(&mut glue);
    let mut sweep = String::new();
    if sweeps(plan) {
        glue.shader.include("bin/sweep");
        glue.text += &glue.accumulators.declarations();
        sweep = format!("var reach = 0.0;\n{prepare}if reach > 0.0 {{ sweep(me, reach); }}\n");
    }
    glue.text += &format!(
        "fn decide(me: Me) -> Steering {{\n{sweep}var wish: Steering;\n{decide}return wish;\n}}\n"
    );
    glue.finish()
}

/// The statements that watch an agent's progress. In a crowd they also state its errand.
fn progress(glue: &mut Glue) -> String {
    let plan = glue.plan;
    if !plan.memory.has(AgentField::Progress) {
        return String::new();
    }
    glue.shader.include(if plan.scene.has_crowds() { "crowd/errand" } else { "shared/progress" });
    let mut speeds = String::new();
    for (index, group) in plan.groups.iter().enumerate() {
        let params = OrcaParams::of(group.avoidance);
        if params.is_crowd != 0 {
            let speed = glue.number(params.preferred_speed);
            speeds += &for_group(plan, index, &format!("preferred_speed = {speed};"));
        }
    }
    let alone = "if me.group < OWN_GROUPS { \
                 update_progress(me, wanted_velocity(me, wish), has_reached_destination(me)); }\n";
    match speeds.is_empty() {
        true => alone.into(),
        false => format!(
            "var preferred_speed = -1.0;\n{speeds}\
             if preferred_speed >= 0.0 {{ update_errand(me, wish, preferred_speed); }} else {alone}"
        ),
    }
}

/// Whether any behaviour looks at neighbours.
pub(crate) fn sweeps(plan: &Plan) -> bool {
    plan.groups.iter().any(|group| group.reach > 0.0)
}

/// Emits a function for the behaviour, without its weight, and returns the function's name.
fn emit(glue: &mut Glue, behaviour: &Behaviour) -> String {
    let (name, parameters, needs) =
        (behaviour.kind.type_name(), behaviour.kind.argument(), behaviour.needs());
    glue.shader.include(&format!("behaviours/{name}"));
    let body = match &behaviour.kind {
        BehaviourKind::States(states) => glue.states(states, emit),
        BehaviourKind::Pipeline(pipeline) => glue.pipeline(pipeline, emit),
        BehaviourKind::Custom(custom) => glue.custom(custom),
        BehaviourKind::Arrive(Arrive { crowd: Some(sight), .. }) => {
            glue.shader.include("shared/arrive_in_crowd");
            let both = Argument::Record(vec![("plain", parameters), ("sight", sight.argument())]);
            glue.return_of_sum("arrive_in_crowd", &both, false)
        }
        _ if needs.sight().is_some() => {
            glue.return_of_sum(name, &parameters, needs.is_cheap_per_neighbour())
        }
        _ => {
            let (declare, head) = glue.declare(name, &parameters);
            match needs.children() {
                Some(children) => declare + &fold(glue, name, head, children),
                None => format!("{declare}return {}({head});", wgsl_name(name)),
            }
        }
    };
    glue.function(name, "(me: Me) -> Steering", &body)
}

/// The statements with which a combinator goes through its children.
fn fold(glue: &mut Glue, name: &str, head: &str, children: &[Behaviour]) -> String {
    let mut body = String::from("var fold: Fold;\n");
    for (index, child) in children.iter().enumerate() {
        let (call, weight, count) = (emit(glue, child), glue.number(child.weight), children.len());
        body += &format!(
            "if {name}_wants({head}, fold, {index}u, {count}u) {{ \
             fold = {name}_add({head}, fold, {call}(me), {weight}); }}\n"
        );
    }
    body + &format!("return {name}({head}, fold);")
}
