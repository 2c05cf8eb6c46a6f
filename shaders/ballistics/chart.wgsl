// Fills the charts of landing spots from the projectiles that are in flight as the step begins.
// needs ballistics/pool ballistics/spots

const SLOT_BITS = 22u;

// For each cell, the inverse of the least (sixteenths of a second left, slot); 0 for none.
var<storage, read_write> bids: array<atomic<u32>>;
var spots_out: texture_storage_2d<rgba32float, write>;

fn seconds_left(shot: Round) -> f32 {
    return max(shot.landing_time - f32(shot.age) * world.dt, 0.0);
}

@compute @workgroup_size(WORKGROUP)
fn bid_for_cells(@builtin(global_invocation_id) invocation: vec3u) {
    let slot = slot_index(invocation);
    if slot >= POOL_SLOTS || rounds[slot].owner == 0u {
        return;
    }
    let shot = rounds[slot];
    if shot.landing_time < 0.0 || shot.landing_time > guns[shot.owner - 1u].lifetime {
        return;
    }
    let bid = ~((u32(min(16.0 * seconds_left(shot), 1022.0)) << SLOT_BITS) | slot);
    atomicMax(&bids[chart_index(CATCH_CHART, chart_cell(CATCH_CHART, shot.landing))], bid);
    atomicMax(&bids[chart_index(DODGE_CHART, chart_cell(DODGE_CHART, shot.landing))], bid);
}

@compute @workgroup_size(WORKGROUP)
fn chart_spots(@builtin(global_invocation_id) invocation: vec3u) {
    if invocation.x >= CHART_CELLS {
        return;
    }
    let bid = atomicExchange(&bids[invocation.x], 0u);
    var spot = vec4f();
    if bid != 0u {
        let shot = rounds[~bid & ((1u << SLOT_BITS) - 1u)];
        spot = vec4f(shot.landing, seconds_left(shot), 1.0);
    }
    textureStore(spots_out, texel(invocation.x), spot);
}
