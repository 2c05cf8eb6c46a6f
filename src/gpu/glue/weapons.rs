//! The glue that finds what each group's weapon aims at.

use super::{Glue, for_group};
use crate::gpu::shader::Shader;
use crate::scene::{plan::Plan, reading::Value};

/// Adds `weapon_target` to the shader, and returns it with its numbers.
pub(in crate::gpu) fn weapons(plan: &Plan, shader: Shader) -> (Shader, Vec<f32>) {
    let mut glue = Glue { shader, buffer: "weapon_numbers", ..Glue::default() };
    let mut body = String::new();
    for (index, group) in plan.scene.group.iter().enumerate() {
        if let Some(weapon) = &group.weapon {
            body += &for_group(plan, index, &glue.assign("aim", &weapon.target.argument()));
        }
    }
    glue.text += &format!(
        "fn weapon_target(me: Me) -> Target {{\nvar aim: Target;\n{body}return aim;\n}}\n"
    );
    glue.into_shader()
}
