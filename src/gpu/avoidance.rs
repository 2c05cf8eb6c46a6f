//! Fits `shaders/avoidance` to a scene.

use super::{program::Program, shader::Shader};
use crate::scene::plan::{Avoider, Plan};

/// Adds `avoid(me, velocity)` to the shader, and its numbers to the program.
pub(super) fn with_avoidance(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    let avoiders = Vec::from_iter(plan.groups.iter().map(|group| group.avoider));
    let neighbours = avoiders.iter().map(|each| each.max_neighbours as usize).max().unwrap_or(0);
    if neighbours == 0 {
        return shader.with_file("avoidance/none");
    }
    program.uniform("avoiders", &avoiders);

    let alike = !plan.cases.unlike_avoiders;
    let walls = if plan.obstacles.is_empty() { 0 } else { Avoider::WALLS };
    let sizes = [("NEIGHBOURS", neighbours), ("WALLS", walls), ("PLANES", neighbours + walls)];
    let constants = sizes.map(|(name, size)| format!("const {name} = {size}u;\n")).concat();
    let mut shader = shader
        .with_text("avoidance constants", format!("{constants}const ALIKE = {alike};\n"))
        .with_file("avoidance/orca")
        .with_file(if walls == 0 { "avoidance/no_walls" } else { "avoidance/walls" });
    for (_, text) in &mut shader.parts {
        *text = text.lines().map(|line| unrolled(line, &sizes) + "\n").collect();
    }
    shader
}

/// Writes out a loop over `slot` that stands on one line. An array that is only indexed by
/// constants stays in registers, and drivers cannot be relied on to unroll.
fn unrolled(line: &str, sizes: &[(&str, usize)]) -> String {
    let turns = sizes.iter().find_map(|(name, size)| {
        let head = format!("for (var slot = 0u; slot < {name}; slot++) {{");
        let body = line.trim_start().strip_prefix(&head)?;
        Some((0..*size).map(|slot| format!("{{ const slot = {slot}u;{body}")).collect())
    });
    turns.unwrap_or_else(|| line.to_owned())
}
