//! Specialises `shaders/avoidance` to a scene.

use crate::compile::{AvoidancePlan, OrcaParams, Plan};
use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{Program, Uniform};
use std::{collections::HashSet, mem::discriminant};

const ORCA_PARAMS: Uniform<OrcaParams> = Uniform::named("orca_params");

/// Adds `avoid(me, drive)` to the shader, which calls one function for each kind of avoidance in
/// use; each returns the velocity unchanged for a group of another kind. Groups in a crowd do not
/// come there: `crowd/drive` wraps their motors.
pub(crate) fn with_avoidance(plan: &Plan, program: &mut Program, mut shader: Shader) -> Shader {
    shader = shader.with_constant("NEIGHBOURS", max_neighbours(plan));
    let (mut seen, mut velocity) = (HashSet::new(), "drive.velocity".to_owned());
    let in_use = || plan.groups.iter().flat_map(|group| &group.avoidance);
    for kind in in_use().filter(|&kind| seen.insert(discriminant(kind))) {
        let function;
        (shader, function) = match kind {
            AvoidancePlan::Orca(_) => {
                let is_plain = in_use().any(|&kind| OrcaParams::of(Some(kind)).is_plain());
                (with_orca(plan, program, shader), is_plain.then_some("orca"))
            }
        };
        if let Some(function) = function {
            velocity = format!("{function}(me, {velocity})");
        }
    }
    let text = format!(
        "fn avoid(me: Me, drive: Drive) -> Drive {{\nreturn apply_avoidance(me, drive, {velocity});\n}}\n"
    );
    let crowd = match (plan.scene.has_crowds(), plan.obstacles.is_empty()) {
        (false, _) => ["crowd/absent"; 2],
        (true, true) => ["crowd/drive", "crowd/all_in_sight"],
        (true, false) => ["crowd/drive", "crowd/sight"],
    };
    crowd.into_iter().fold(shader.with_text("avoidance", text), Shader::with_file)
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
