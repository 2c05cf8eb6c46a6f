//! A plan's stages as one program.

use super::common::{buffers, obstacles};
use super::{
    bin, damage, formations, integrate, population, refit, routes, steer, survey, weapons,
};
use crate::compile::{Plan, Stage};
use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{LightSteps, Op, Pass, Program, Workgroups};

pub(crate) fn build(plan: &Plan) -> Program {
    let mut built = Program::default();
    let program = &mut built;
    buffers::add(plan, program);
    routes::add_fields(plan, program);
    let begin = program.shader(Shader::default().with_file("begin_step"));
    let begin = Op::from(begin.run("begin_step", Workgroups::ONE));
    let mut ops = vec![begin.clone()];

    let fused = integrate::fused_with_steering(plan, program);
    for stage in plan.stages() {
        ops.extend(match stage {
            Stage::Bin => bin::ops(plan, program),
            Stage::Survey => survey::ops(plan, program),
            Stage::Formations => formations::ops(plan, program),
            Stage::Weapons => weapons::ops(plan, program),
            Stage::Damage => damage::ops(plan, program),
            Stage::Steer if fused.is_some() => continue,
            Stage::Steer => steer::ops(plan, program),
            Stage::Routes => routes::ops(plan, program),
            Stage::Integrate => integrate::ops(plan, program, fused),
            Stage::Population => population::ops(plan, program),
            Stage::Refit => refit::ops(plan, program),
        });
        let is_fused = stage == Stage::Integrate && fused.is_some();
        let name = if is_fused { "steer+integrate" } else { stage.name() };
        program.passes.push(Pass { name, ops: std::mem::take(&mut ops) });
    }
    if let period @ 2.. = plan.whole_step_period() {
        let mut passes = program.passes.clone();
        passes.iter_mut().for_each(|pass| pass.ops.clear());
        passes[0].ops.push(begin);
        let last = passes.len() - 1;
        passes[last].ops.push(integrate::coast(plan, program));
        program.light_steps = Some(LightSteps { period, passes });
    }
    obstacles::add_tables(program, &plan.obstacles);
    built
}
