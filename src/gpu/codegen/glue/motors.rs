//! The glue that hands each agent's wish to the motor of its group.

use super::writer::{Glue, wgsl_name};
use crate::compile::Plan;
use crate::gpu::codegen::Shader;
use crate::scene::reading::Value;

/// Adds `motor` and the motors that it calls to the shader, and returns it and their numbers.
pub(crate) fn motors(plan: &Plan, shader: Shader, uniform: &'static str) -> (Shader, Vec<f32>) {
    let mut glue = Glue::new(plan, shader, uniform);
    let calls = glue.for_each_group(|glue, group| {
        let motor = &plan.scene.group[group].motor;
        let name = motor.type_name();
        glue.shader.include(&format!("motors/{name}"));
        let (declare, head) = glue.declare(name, &motor.argument());
        format!("{declare}drive = {}({head}, wish, turning);", wgsl_name(name))
    });
    glue.text += &format!(
        "fn motor(me: Me, wish: Steering, turning: bool) -> Drive {{\n\
         var drive: Drive;\n{calls}return drive;\n}}\n"
    );
    glue.finish()
}
