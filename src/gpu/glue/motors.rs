//! The glue that hands each agent's wish to the motor of its group.

use super::{Glue, for_group};
use crate::gpu::shader::Shader;
use crate::scene::{plan::Plan, reading::Value};

/// Adds `motor` and the motors that it calls to the shader, and returns it with their numbers.
pub(in crate::gpu) fn motors(plan: &Plan, shader: Shader) -> (Shader, Vec<f32>) {
    let mut glue = Glue { shader, buffer: "motor_numbers", ..Glue::default() };
    let mut calls = Vec::new();
    for group in &plan.scene.group {
        let name = group.motor.type_name();
        glue.shader.include(&format!("motors/{name}"));
        // `filter` is a reserved word in WGSL.
        let name = if name == "filter" { "filtered" } else { name };
        let (declare, head) = glue.declare(name, &group.motor.argument());
        calls.push(format!("{declare}return {name}({head}, wish, turning);"));
    }
    // Groups that drive like the last one need no branch.
    let last = calls.pop().unwrap_or_default();
    let others = calls.iter().enumerate().filter(|(_, call)| **call != last);
    let others: String = others.map(|(group, call)| for_group(plan, group, call)).collect();
    glue.text += &format!(
        "fn motor(me: Me, wish: Steering, turning: bool) -> Drive {{\n{others}{last}\n}}\n"
    );
    glue.into_shader()
}
