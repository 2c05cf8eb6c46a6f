//! The weapons stage: fires and flies projectiles, and finds where they will land.

use super::common::{buffers::agent_shader, work_list::for_each_listed};
use crate::ballistics::PoolEntry;
use crate::compile::{LandingGrid, Plan, WeaponParams};
use crate::gpu::codegen::{Shader, glue};
use crate::gpu::runtime::{Handle, Op, Program, Storage, Texture, Uniform, row_width};
use glam::Vec4;

const WEAPON_PARAMS: Uniform<WeaponParams> = Uniform::named("weapon_params");
const WEAPON_NUMBERS: Uniform<f32> = Uniform::named("weapon_numbers");
pub(crate) const PROJECTILE_POOL: Storage<PoolEntry> = Storage::named("projectile_pool");
const BLOCK_CLAIMS: Storage<u32> = Storage::named("block_claims");
const SOONEST_LANDINGS: Storage<u32> = Storage::named("soonest_landings");
const AIMS: Texture<Vec4> = Texture::named("aims");
const SPOTS: Texture<Vec4> = Texture::named("spots");

pub(super) fn ops(plan: &Plan, program: &mut Program) -> Vec<Op> {
    let (weapons, pool, agents) = (&plan.weapons, plan.weapons.pool_size, plan.census.capacity);
    program.uniform(WEAPON_PARAMS, &weapons.of_groups);
    program.storage(PROJECTILE_POOL, pool.max(1));
    program.persist(PROJECTILE_POOL, PoolEntry::POOL);
    program.storage(BLOCK_CLAIMS, if plan.population.is_changing() { pool } else { 0 });
    let base = agent_shader(plan)
        .with_constant("POOL_SIZE", pool)
        .with_constant("POOL_WIDTH", row_width(pool))
        .with_constant("QUADRATIC_DRAG", plan.features.quadratic_drag);

    let mut ops = Vec::new();
    if weapons.landing_cells > 0 {
        program.storage(SOONEST_LANDINGS, weapons.landing_cells);
        let shader = with_landing_grids(plan, program, base.clone());
        let shader = program.shader(shader.with_file("ballistics/fill_landing_grids"));
        ops.push(shader.for_each("find_soonest_landings", pool));
        ops.push(shader.for_each("fill_landing_grids", weapons.landing_cells));
    }

    let (reload, numbers) =
        glue::weapons(plan, base.clone().with_file("ballistics/reload"), WEAPON_NUMBERS.name());
    program.uniform(WEAPON_NUMBERS, &numbers);
    program.texture(AIMS, 2 * agents);
    let is_blocked = weapons.of_groups.iter().any(|weapon| weapon.is_blocked != 0);
    let base = base.with_file(if is_blocked { "ballistics/cover" } else { "ballistics/no_cover" });
    let fire = base.clone().with_constant("SPEED_RANGES", plan.features.speed_ranges);
    let [reload, fire] = [reload, fire.with_file("ballistics/fire")].map(|it| program.shader(it));
    if weapons.of_groups.iter().any(|weapon| weapon.shared_blocks > 0) {
        ops.extend([fire.for_each("clear_claims", pool), fire.for_each("claim_blocks", agents)]);
    }
    ops.push(reload.for_each("reload", agents));
    ops.extend(for_each_listed(program, fire, "fire", agents));

    let hits = if weapons.can_hit() { "ballistics/hits" } else { "ballistics/no_hits" };
    let fly = match weapons.damage.len() {
        0 => base.with_file("ballistics/no_tallies"),
        count => base.with_constant("WEAPONS", count).with_file("ballistics/tally_hits"),
    };
    let fly = program.shader(fly.with_file("ballistics/fly").with_file(hits));
    ops.push(fly.for_each("list_projectiles", pool));
    ops.extend(for_each_listed(program, fly, "fly", pool));
    ops
}

/// Adds the grids of landing spots, if `catch` or `dodge` reads them.
pub(super) fn with_landing_grids(plan: &Plan, program: &mut Program, shader: Shader) -> Shader {
    let weapons = &plan.weapons;
    if weapons.landing_cells == 0 {
        return shader;
    }
    program.texture(SPOTS, weapons.landing_cells);
    let declare = |name, LandingGrid { cells, first }| {
        format!("const {name} = LandingGrid(vec2i({}, {}), {first}u);\n", cells.x, cells.y)
    };
    let grids =
        declare("CATCH_GRID", weapons.catch_grid) + &declare("DODGE_GRID", weapons.dodge_grid);
    shader
        .with_constant("LANDING_CELLS", weapons.landing_cells)
        .with_text("landing grids", grids)
        .with_file("ballistics/landing_grids")
}
