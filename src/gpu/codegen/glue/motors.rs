//! The glue that hands each agent's wish to the motor of its group.

use super::writer::{Glue, for_group, wgsl_name};
use crate::compile::Plan;
use crate::gpu::codegen::Shader;
use crate::scene::reading::Value;

/// Adds `motor` and the motors that it calls to the shader, and returns it and their numbers.
pub(crate) fn motors(plan: &Plan, shader: Shader, uniform: &'static str) -> (Shader, Vec<f32>) {
    let mut glue = Glue::new(plan, shader, uniform);
    let mut calls = Vec::new();
    for group in &plan.scene.group {
        let name = group.motor.type_name();
        glue.shader.include(&format!("motors/{name}"));
        let (declare, head) = glue.declare(name, &group.motor.argument());
        calls.push(format!("{declare}return {}({head}, wish, turning);", wgsl_name(name)));
    }
    // A group whose call equals the last group's needs no branch.
    let last = calls.pop().unwrap_or_default();
    let others = calls.iter().enumerate().filter(|(_, call)| **call != last);
    let others: String = others.map(|(group, call)| for_group(plan, group, call)).collect();
    glue.text += &format!(
        "fn motor(me: Me, wish: Steering, turning: bool) -> Drive {{\n{others}{last}\n}}\n"
    );
    glue.finish()
}
