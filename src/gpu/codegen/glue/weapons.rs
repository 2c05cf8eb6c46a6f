//! The glue that finds what each group's weapon aims at.

use super::writer::Glue;
use crate::compile::Plan;
use crate::gpu::codegen::Shader;
use crate::scene::reading::Value;

/// Adds `weapon_target` to the shader, and returns it with its numbers.
pub(crate) fn weapons(plan: &Plan, shader: Shader, uniform: &'static str) -> (Shader, Vec<f32>) {
    let mut glue = Glue::new(plan, shader, uniform);
    glue.search_limit = Some("range".into());
    let body = glue.for_each_group(|glue, index| {
        let weapon = plan.scene.group[index].weapon.as_ref();
        weapon.map_or(String::new(), |weapon| glue.assign("aim", &weapon.target.argument()))
    });
    glue.text += &format!(
        "fn weapon_target(me: Me, range: f32) -> Target {{\nvar aim: Target;\n{body}return aim;\n}}\n"
    );
    glue.finish()
}
