//! Specialises `shaders/avoidance` to a scene.

use crate::compile::{AvoidancePlan, OrcaParams, Plan};
use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{Program, Uniform};
use std::{collections::HashSet, mem::discriminant};

const ORCA_PARAMS: Uniform<OrcaParams> = Uniform::named("orca_params");

/// Adds `avoid(me, velocity)` to the shader. It calls one function for each kind of avoidance in
/// use. Each function returns the velocity unchanged for a group of another kind.
pub(crate) fn with_avoidance(plan: &Plan, program: &mut Program, mut shader: Shader) -> Shader {
    shader = shader.with_constant("NEIGHBOURS", max_neighbours(plan));
    let (mut seen, mut velocity) = (HashSet::new(), "velocity".to_owned());
    let in_use = plan.groups.iter().flat_map(|group| &group.avoidance);
    for kind in in_use.filter(|&kind| seen.insert(discriminant(kind))) {
        let function;
        (shader, function) = match kind {
            AvoidancePlan::Orca(_) => (with_orca(plan, program, shader), "orca"),
        };
        velocity = format!("{function}(me, {velocity})");
    }
    let text = format!("fn avoid(me: Me, velocity: vec3f) -> vec3f {{\nreturn {velocity};\n}}\n");
    shader.with_text("avoidance", text)
}

/// The length of the list in `avoidance/nearest`, which all kinds share.
fn max_neighbours(plan: &Plan) -> usize {
    let searches = plan.groups.iter().flat_map(|group| &group.avoidance).map(AvoidancePlan::search);
    searches.map(|search| search.max_neighbours as usize).max().unwrap_or(0)
}

fn with_orca(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    let params = Vec::from_iter(plan.groups.iter().map(|group| OrcaParams::of(group.avoidance)));
    program.uniform(ORCA_PARAMS, &params);
    let walls = if plan.obstacles.is_empty() { 0 } else { OrcaParams::WALLS };
    shader
        .with_constant("WALLS", walls)
        .with_constant("PLANES", max_neighbours(plan) + walls)
        .with_constant("ALIKE", !plan.features.avoiders_differ)
        .with_file("avoidance/orca")
        .with_file(if walls == 0 { "avoidance/no_walls" } else { "avoidance/walls" })
}
