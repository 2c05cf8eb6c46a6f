//! The glue that finds what each group's weapon aims at.

use super::writer::{Glue, for_group};
use crate::compile::Plan;
use crate::gpu::codegen::Shader;
use crate::scene::reading::Value;

/// Adds `weapon_target` to the shader, and returns it with its numbers.
pub(crate) fn weapons(plan: &Plan, shader: Shader, uniform: &'static str) -> (Shader, Vec<f32>) {
    let mut glue = Glue::new(plan, shader, uniform);
    let mut body = String::new();
    for (index, group) in plan.scene.group.iter().enumerate() {
        if let Some(weapon) = &group.weapon {
            body += &for_group(plan, index, &glue.assign("aim", &weapon.target.argument()));
        }
    }
    glue.text += &format!(
        "fn weapon_target(me: Me) -> Target {{\nvar aim: Target;\n{body}return aim;\n}}\n"
    );
    glue.finish()
}
