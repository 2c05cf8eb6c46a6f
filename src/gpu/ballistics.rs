//! The passes of a scene with weapons, and the charts that `catch` and `dodge` read.

use super::program::{Op, Program, WORKGROUP, Workgroups, dispatch_shape};
use super::{Simulation, glue, shader::Shader};
use crate::Error;
use crate::ballistics::{Projectile, Round};
use crate::scene::plan::{Chart, Plan};

/// Adds the charts of landing spots, if any behaviour reads them.
pub(super) fn with_charts(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    let arsenal = &plan.arsenal;
    if arsenal.chart_cells == 0 {
        return shader;
    }
    program.texture("spots", wgpu::TextureFormat::Rgba32Float, arsenal.chart_cells.into());
    let declare = |name, Chart { cells, first }| {
        format!("const {name}_CHART = Chart(vec2i({}, {}), {first}u);\n", cells.x, cells.y)
    };
    let text = declare("CATCH", arsenal.catch_chart) + &declare("DODGE", arsenal.dodge_chart);
    let text = format!("{text}const CHART_CELLS = {}u;", arsenal.chart_cells);
    shader.with_text("charts", text).with_file("ballistics/spots")
}

/// No passes for a scene without weapons. `base` says where agents are read from.
pub(super) fn passes(plan: &Plan, program: &mut Program, base: &Shader) -> Vec<Op> {
    let (arsenal, mut ops) = (&plan.arsenal, Vec::new());
    if arsenal.guns.is_empty() {
        return ops;
    }
    let (slots, changing) = (arsenal.slots, plan.turnover.is_changing());
    program.uniform("guns", &arsenal.guns);
    program.storage(Round::POOL, u64::from(slots.max(1)) * size_of::<Round>() as u64);
    program.keep(Round::POOL);
    program.storage("claims", if changing { u64::from(slots) * 4 } else { 0 });
    let width = dispatch_shape(slots)[0] * WORKGROUP;
    let quadratic = plan.cases.quadratic_drag;
    let constants = format!(
        "const POOL_SLOTS = {slots}u;\nconst POOL_WIDTH = {width}u;\nconst QUADRATIC_DRAG = {quadratic};"
    );
    let base = base.clone().with_text("pool", constants);
    let run = |shader, entry, count| Op::run(shader, entry, Workgroups::covering(count), &[]);

    if arsenal.chart_cells > 0 {
        program.storage("bids", u64::from(arsenal.chart_cells) * 4);
        let shader = with_charts(plan, program, base.clone()).with_file("ballistics/chart");
        let shader = program.shader(shader);
        ops.extend([
            run(shader, "bid_for_cells", slots),
            run(shader, "chart_spots", arsenal.chart_cells),
        ]);
    }

    let (fire, numbers) = glue::weapons(plan, base.clone().with_file("ballistics/fire"));
    if !numbers.is_empty() {
        program.uniform("weapon_numbers", &numbers);
    }
    let fire = program.shader(fire);
    if arsenal.guns.iter().any(|gun| gun.shared_berths > 0) {
        ops.extend([run(fire, "clear_claims", slots), run(fire, "claim_berths", plan.agent_count)]);
    }
    let hits = if arsenal.can_hit() { "ballistics/hits" } else { "ballistics/no_hits" };
    let fly = program.shader(base.with_file("ballistics/fly").with_file(hits));
    ops.extend([run(fire, "fire", plan.agent_count), run(fly, "fly", slots)]);
    ops
}

impl Simulation {
    /// Waits for the GPU and reads the projectiles in flight, by shooter and then oldest first.
    pub fn projectiles(&self) -> Result<Vec<Projectile>, Error> {
        match self.plan.arsenal.slots {
            0 => Ok(Vec::new()),
            slots => Ok(Round::listed(&self.gpu.read_part(
                self.machine.buffer(Round::POOL),
                0,
                slots as usize,
            )?)),
        }
    }
}
