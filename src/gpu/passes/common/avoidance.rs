//! Specialises `shaders/avoidance` and `shaders/crowd` to a scene.

use crate::compile::{OrcaParams, Plan};
use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{Program, Uniform};

const ORCA_PARAMS: Uniform<OrcaParams> = Uniform::named("orca_params");

/// Adds `avoid(me, drive)` to the shader, which is plain ORCA for the groups that have it. Groups in
/// a crowd do not come there: `crowd/drive` wraps their motors.
pub(crate) fn with_avoidance(plan: &Plan, program: &mut Program, mut shader: Shader) -> Shader {
    let params = Vec::from_iter(plan.groups.iter().map(|group| OrcaParams::of(group.avoidance)));
    let neighbours = params.iter().map(|it| it.max_neighbours as usize).max().unwrap_or(0);
    shader = shader.with_constant("NEIGHBOURS", neighbours);
    if neighbours > 0 {
        program.uniform(ORCA_PARAMS, &params);
        let walls = if plan.obstacles.is_empty() { 0 } else { OrcaParams::WALLS };
        shader = shader
            .with_constant("WALLS", walls)
            .with_constant("PLANES", neighbours + walls)
            .with_constant("ALIKE", !plan.features.avoiders_differ)
            .with_file("avoidance/orca")
            .with_file(if walls == 0 { "avoidance/no_walls" } else { "avoidance/walls" });
    }
    let is_plain = params.iter().any(OrcaParams::is_plain);
    let velocity = if is_plain { "orca(me, drive.velocity)" } else { "drive.velocity" };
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
