//! The bin stage: sorts the agents by their cells in the neighbour grid.

use super::common::buffers::MEMORY;
use super::common::layout::{self, Grid};
use super::common::sort::{CELL_COUNTS, CELL_STARTS, Sort};
use super::population;
use crate::compile::{AgentField, Plan, Stage};
use crate::gpu::codegen::{base_shader, has_slim_bodies};
use crate::gpu::runtime::{OnDemand, Op, Program, Storage, Texture, Uniform, Workgroups};
use glam::Vec4;

const GRID: Uniform<Grid> = Uniform::named("grid");
const SORTED_MOTIONS: Texture<Vec4> = Texture::named("sorted_motions");
const WIDE_BODIES: Texture<[u32; 4]> = Texture::named("sorted_bodies");
const SLIM_BODIES: Texture<[u16; 4]> = Texture::named("sorted_bodies");
const SORTED_MEMORY: Storage<Vec4> = Storage::named("sorted_memory");
const RECOUNT: OnDemand = OnDemand("recount");

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    let Some(grid) = &plan.grid else { return Vec::new() };
    let agents = u64::from(plan.census.capacity);
    program.uniform(GRID, &[Grid::new(grid)]);
    program.texture(SORTED_MOTIONS, agents * layout::motion_floats(plan.space.volume) as u64 / 4);
    if has_slim_bodies(plan) {
        program.texture(SLIM_BODIES, agents);
    } else {
        // As `BODY_TEXELS` in `shaders/shared/wide_bodies.wgsl`.
        let texels = if plan.memory.has(AgentField::Claim) { 3 } else { 1 };
        program.texture(WIDE_BODIES, agents * texels);
    }
    program.storage(SORTED_MEMORY, agents * u64::from(plan.memory.width));
    program.double_buffer(MEMORY, SORTED_MEMORY);

    let sort = Sort {
        shader: program.shader(base_shader(plan).with_file("bin/agents")),
        last_entry: "move_agents",
        starts: CELL_STARTS,
        cells: grid.cell_count(),
        agents: plan.census.capacity,
    };
    let mut ops = vec![sort.run("count_agents", Workgroups::covering(sort.agents))];
    if counts_ahead(plan) {
        program.add_on_demand(RECOUNT, std::mem::take(&mut ops));
        program.after_change = Some((CELL_COUNTS, RECOUNT));
    }
    ops.extend(sort.ops(program));
    ops.push(Op::Swap);
    if plan.population.is_changing() {
        ops.push(population::count_alive(plan, program));
    }
    ops
}

/// Whether each agent stays where integration leaves it until the next sort. Integration then also
/// finds the agent's cell and its rank there, which saves this stage a pass over the agents.
pub(super) fn counts_ahead(plan: &Plan) -> bool {
    let is_last = plan.stages().last() == Some(Stage::Integrate);
    plan.grid.is_some() && is_last && !plan.formations.any_fixed() && plan.whole_step_period() == 1
}
