//! The glue of `decide`: when an agent steers, its sweep, and what follows from its wish.

use super::writer::{Glue, for_group};
use super::{behaviours::emit, states};
use crate::compile::{AgentField, OrcaParams, Plan};
use crate::gpu::codegen::Shader;

/// Adds `decide` and all that it calls. Returns the shader and the numbers for `uniform`.
pub(crate) fn steering(plan: &Plan, shader: Shader, uniform: &'static str) -> (Shader, Vec<f32>) {
    let mut glue = Glue::new(plan, shader, uniform);
    let mut prepare = String::new();
    let mut steer = glue.for_each_group(|glue, index| {
        let root = emit(glue, &plan.groups[index].root);
        let reach = glue.number(plan.groups[index].reach);
        let loading = glue.accumulators.finish_group();
        prepare += &for_group(plan, index, &format!("reach = {reach};\n{loading}"));
        format!("wish = {root}(me);")
    });
    if sweeps(plan) {
        glue.shader.include("bin/sweep");
        glue.text += &glue.accumulators.declarations();
        // Lines of sight have a budget of their own.
        let is_blocked = plan.groups.iter().any(|group| !group.blocked_sights.is_empty());
        if is_blocked {
            glue.shader.include("obstacles/cast");
            steer = format!("search_budget = SEARCH_BUDGET;\n{steer}");
        }
        steer =
            format!("var reach = 0.0;\n{prepare}if reach > 0.0 {{ sweep(me, reach); }}\n{steer}");
    }
    if plan.memory.has(AgentField::Hit) {
        steer += "remember(me, HIT_FIELD, vec4f());\n";
    }
    if plan.memory.has(AgentField::Wish) {
        steer = at_its_rate(&mut glue, &steer);
    }
    decide(glue, &steer)
}

/// Adds a `decide` that only takes up the held wish. It needs no numbers.
pub(crate) fn coasting(plan: &Plan, shader: Shader, uniform: &'static str) -> Shader {
    let mut glue = Glue::new(plan, shader, uniform);
    glue.shader.include("shared/holding");
    // An agent's state says whether it turns.
    glue.shader.include("behaviours/states");
    decide(glue, recalling(plan)).0
}

/// Whether any behaviour looks at neighbours.
pub(crate) fn sweeps(plan: &Plan) -> bool {
    plan.groups.iter().any(|group| group.reach > 0.0)
}

/// Ends the glue with `decide`. `steer` are the statements that set `wish`.
fn decide(mut glue: Glue, steer: &str) -> (Shader, Vec<f32>) {
    let (plan, mut after) = (glue.plan, String::new());
    for (index, group) in plan.groups.iter().enumerate() {
        let turning = states::turns_now(std::slice::from_ref(&group.root));
        after += &for_group(plan, index, &format!("turning = {turning};"));
        if let Some(field) = plan.scene.group[index].motor.handling().intent_field() {
            after += &for_group(plan, index, &format!("remember(me, {}u, intent);", field.0));
        }
    }
    if plan.memory.has(AgentField::Arrival) {
        glue.shader.include("shared/arrival");
        after += "update_arrival(me);\n";
    }
    after += &progress(&mut glue);
    glue.text += &format!(
        "fn decide(me: Me) -> Steering {{\nvar wish: Steering;\n{steer}{after}return wish;\n}}\n"
    );
    glue.finish()
}

/// Makes the statements `steer` run only in the agent's steering steps.
fn at_its_rate(glue: &mut Glue, steer: &str) -> String {
    let (plan, mut rates) = (glue.plan, String::new());
    glue.shader.include("shared/holding");
    for (index, group) in plan.groups.iter().enumerate() {
        let mut steps = glue.number(group.rate.steps as f32);
        if let Some(distant) = group.rate.distant {
            glue.shader.include("targets/marker");
            let [far, distance] =
                [distant.steps as f32, distant.distance].map(|it| glue.number(it));
            let offset = format!("marker_target(me, {}u).offset", distant.marker);
            steps = format!("select({steps}, {far}, length({offset}) > {distance})");
        }
        rates += &for_group(plan, index, &format!("steps = {steps};"));
    }
    let hold =
        if plan.memory.has(AgentField::Destination) { "hold_destination(me);\n" } else { "" };
    format!(
        "var steps = 1.0;\n{rates}if is_steering_step(me, u32(steps)) {{\nheld_steps = u32(steps);\n\
         {steer}held_steps = 1u;\nhold_wish(me, wish);\n{hold}}} else {{\n{}}}\n",
        recalling(plan)
    )
}

fn recalling(plan: &Plan) -> &'static str {
    match plan.memory.has(AgentField::Destination) {
        true => "wish = held_wish(me);\nrecall_destination(me);\n",
        false => "wish = held_wish(me);\n",
    }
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
