//! The stage that keeps the fields of moving goals up to date.

use super::solver::{Bench, Job, solver_shader};
use crate::gpu::program::{Program, Stage, Workgroups};
use crate::gpu::shader::Shader;
use crate::scene::plan::routes::{EDITIONS, Moving, NO_FIELD, Routes, WORK_IN_HAND};

/// A round takes the front about two tiles further.
const ROUNDS_IN_A_STEP: usize = 2;

pub(super) fn add_stage(routes: &Routes, program: &mut Program, base: &Shader) {
    let [lengths, marks] = WORK_IN_HAND;
    let count = routes.moving.len() as u32;
    let bench = Bench { grid: &routes.grid, jobs: count, buffers: ["moving_jobs", lengths, marks] };
    let fields = &routes.fields[..count as usize];
    let job = |body| Job { spacing: routes.spacing(body), ..Job::field(body, NO_FIELD) };
    let jobs = Vec::from_iter(fields.iter().map(|field| job(field.body)));
    bench.add_buffers(program, &jobs);
    program.filled_storage("watch_dispatch", 24, &[[0, count, 1]; 2]);
    [EDITIONS, lengths, marks].into_iter().for_each(|name| program.keep(name));

    let watch = program.shader(watch_shader(routes, base));
    let solver = solver_shader(program);
    let every_word = |which| Workgroups::Indirect("watch_dispatch", which);
    let mut ops = vec![
        bench.run(watch, "watch_goals", Workgroups::ONE),
        bench.run(watch, "forget_lengths", every_word(0)),
    ];
    ops.extend((0..ROUNDS_IN_A_STEP).flat_map(|_| bench.round(solver)));
    ops.push(bench.run(watch, "finish_solving", Workgroups::ONE));
    ops.push(bench.run(solver, "publish", every_word(1)));
    program.stages.push(Stage { name: "route", ops });
}

fn watch_shader(routes: &Routes, base: &Shader) -> Shader {
    let (mut shader, mut cases) = (base.clone().with_file("routes/watch"), String::new());
    for (index, goal) in routes.moving.iter().enumerate() {
        let seen = |at: String| {
            let landmark = format!("landmark_at({at})");
            ("survey/landmarks", format!("{landmark}.tag == status.step, {landmark}.position"))
        };
        let (file, goal) = match goal {
            Moving::Marker(marker) => ("targets/marker", format!("true, markers[{marker}u].xyz")),
            Moving::Agent(which) => seen(format!("2u * GROUPS + {which}u")),
            Moving::Center(group) => seen(format!("{group}u")),
        };
        shader.include(file);

        cases += &format!("if field == {index}u {{ return MovingGoal({goal}); }}\n");
    }
    let text = format!(
        "const MOVING_GOALS = {}u;\n\
         fn moving_goal(field: u32) -> MovingGoal {{\n{cases}return MovingGoal();\n}}\n",
        routes.moving.len()
    );
    shader.with_text("generated", text)
}
