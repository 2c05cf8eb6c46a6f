// A counting sort whose result does not depend on the order in which atomics happen to land: within
// a cell, agents are ordered by key. The importing shader calls `count_into_cell` for every agent,
// and `place_of` in a last pass of its own. That shader declares `key_of(index)`, unique and evenly
// spread, the texture `cell_starts`, and `start_of(cell)`, which reads it.
//
// An agent finds its place by counting the smaller keys in its cell, which is quadratic. So a
// crowded cell is first split into as many buckets as it has agents, by the top bits of the key,
// and the buckets are then treated as cells. The splitting passes are dispatched indirectly, and
// cost nothing while no cell is crowded.
#import shared/random bin/count bin/scan_sizes

#bind var cell_ranks: texture_2d<u32>;
#bind(cell_ranks) var cell_ranks_inout: texture_storage_2d<r32uint, read_write>;
#read_as_storage r32uint
#bind var keys: texture_2d<u32>;
#bind(keys) var keys_out: texture_storage_2d<r32uint, write>;
// Workgroups for the crowded passes: over agents, over the scan's blocks, and a single one.
#bind var<storage, read_write> crowded_dispatch: array<u32, 9>;

struct CellRank {
    cell: u32,
    rank: u32,
}

fn unpacked_cell_rank(bits: vec4u) -> CellRank {
    return CellRank(bits.x >> RANK_BITS, bits.x & LAST_CELL_RANK);
}

fn cell_rank_of(index: u32) -> CellRank {
    return unpacked_cell_rank(textureLoad(cell_ranks, texel(index), 0));
}

fn place_of(counted: CellRank, key: u32) -> u32 {
    let start = start_of(counted.cell);
    let end = start_of(counted.cell + 1u);
    var place = start;
    var at = start;
    // The cell is never empty: it holds this key.
    loop {
        place += u32(textureLoad(keys, texel(at), 0).x < key);
        continuing {
            at++;
            break if at >= end;
        }
    }
    return place;
}

fn request_dispatch(which: u32, x: u32, y: u32) {
    crowded_dispatch[which * 3u] = x;
    crowded_dispatch[which * 3u + 1u] = y;
    crowded_dispatch[which * 3u + 2u] = 1u;
}

@compute @workgroup_size(1)
fn plan_crowded_passes() {
    let wanted = atomicExchange(&crowded, 0u);
    let rows = (max(world.agent_count, 1u) - 1u) / world.dispatch_width + 1u;
    request_dispatch(0u, wanted * world.dispatch_width / WORKGROUP, rows);
    request_dispatch(1u, wanted * bucket_blocks(), 1u);
    request_dispatch(2u, wanted, 1u);
}

@compute @workgroup_size(WORKGROUP)
fn count_buckets(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let counted = unpacked_cell_rank(textureLoad(cell_ranks_inout, texel(index)));
    if counted.cell == NO_CELL {
        return;
    }
    let start = start_of(counted.cell);
    let count = start_of(counted.cell + 1u) - start;
    if count > CROWDED {
        let bucket = start + min(u32(unit_interval(key_of(index)) * f32(count)), count - 1u);
        let rank = atomicAdd(&cell_counts[bucket], 1u);
        textureStore(cell_ranks_inout, texel(index), packed_cell_rank(first_bucket(textureDimensions(cell_starts)) + bucket, rank));
    } else if counted.rank == 0u {
        // Uncrowded cells are counted too, so that the buckets' running sums are sorted indices.
        atomicStore(&cell_counts[start], count);
    }
}

@compute @workgroup_size(WORKGROUP)
fn scatter_keys(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let counted = unpacked_cell_rank(textureLoad(cell_ranks_inout, texel(index)));
    if counted.cell != NO_CELL {
        textureStore(keys_out, texel(start_of(counted.cell) + counted.rank), vec4u(key_of(index)));
    }
}
