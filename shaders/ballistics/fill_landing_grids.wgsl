// Fills the landing grids from the projectiles that are in flight as the step begins.
#import ballistics/pool ballistics/landing_grids

const ENTRY_BITS = 22u;

// For each cell, the least (sixteenths of a second left, pool entry) with its bits inverted, so
// that 0 means none.
#bind var<storage, read_write> soonest_landings: array<atomic<u32>>;
#bind(spots) var spots_out: texture_storage_2d<rgba32float, write>;

fn seconds_left(shot: PoolEntry) -> f32 {
    return max(shot.landing_time - f32(shot.age) * world.dt, 0.0);
}

@compute @workgroup_size(WORKGROUP)
fn find_soonest_landings(@builtin(global_invocation_id) invocation: vec3u) {
    let entry = entry_index(invocation);
    if entry >= POOL_SIZE || projectile_pool[entry].owner == 0u {
        return;
    }
    let shot = projectile_pool[entry];
    if shot.landing_time < 0.0 || shot.landing_time > weapon_params[shot.owner - 1u].lifetime {
        return;
    }
    let key = ~((u32(min(16.0 * seconds_left(shot), 1022.0)) << ENTRY_BITS) | entry);
    atomicMax(&soonest_landings[landing_index(CATCH_GRID, landing_cell(CATCH_GRID, shot.landing))], key);
    atomicMax(&soonest_landings[landing_index(DODGE_GRID, landing_cell(DODGE_GRID, shot.landing))], key);
}

@compute @workgroup_size(WORKGROUP)
fn fill_landing_grids(@builtin(global_invocation_id) invocation: vec3u) {
    if invocation.x >= LANDING_CELLS {
        return;
    }
    let key = atomicExchange(&soonest_landings[invocation.x], 0u);
    var spot = vec4f();
    if key != 0u {
        let shot = projectile_pool[~key & ((1u << ENTRY_BITS) - 1u)];
        spot = vec4f(shot.landing, seconds_left(shot), 1.0);
    }
    textureStore(spots_out, texel(invocation.x), spot);
}
