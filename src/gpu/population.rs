//! The passes of a scene whose agents come and go.

use super::program::{Op, Program, Workgroups};
use super::shader::Shader;
use crate::agent::State;
use crate::scene::plan::Plan;
use glam::{Vec3, Vec4};

/// The pass that ends the bin stage, and the one that ends the step.
pub(super) fn passes(plan: &Plan, program: &mut Program, base: &Shader) -> [Op; 2] {
    program.uniform("sources", &plan.turnover.sources);
    program.uniform("sinks", &plan.turnover.sinks);
    program.table(
        "source_starts",
        wgpu::TextureFormat::Rgba32Float,
        &start_texels(&plan.source_starts),
    );
    let (sources, sinks) = (plan.turnover.sources.len(), plan.turnover.sinks.len());
    let leaving = super::stages::group_bits(plan.turnover.leave_on_arrival);
    let constants = format!(
        "const SOURCES = {sources}u;\nconst SINKS = {sinks}u;\nconst LEAVE_ON_ARRIVAL = {leaving};"
    );
    let shader =
        program.shader(base.clone().with_text("turnover", constants).with_file("population/renew"));
    [
        Op::run(shader, "count_alive", Workgroups::ONE, &[]),
        Op::run(shader, "renew", Workgroups::covering(plan.agent_count), &[]),
    ]
}

fn start_texels(starts: &State) -> Vec<Vec4> {
    let mut texels = Vec::new();
    for (index, agent) in starts.agents.iter().enumerate() {
        texels.push(Vec3::from(agent.position).extend(agent.orientation));
        texels.push(Vec3::from(agent.velocity).extend(0.0));
        texels.extend(starts.memory_of(index));
    }
    texels
}
