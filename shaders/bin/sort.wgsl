// A counting sort whose result does not depend on the order in which atomics happen to land: within
// a cell, agents are ordered by key. The importing shader calls `count_into_cell` for every agent,
// and `place_of` in a last pass of its own. That shader declares `key_of(index)`, unique and evenly
// spread, and `start_of(cell)`.
#import shared/random bin/count bin/buckets

// An agent finds its place by counting the smaller keys in its cell, which is quadratic. So a cell
// with more agents than this is split into buckets.
const CROWDED = 48u;

#bind var cell_ranks: texture_2d<u32>;
#read_as_storage r32uint
#bind var keys: texture_2d<u32>;
#bind(keys) var keys_out: texture_storage_2d<r32uint, write>;

struct CellRank {
    cell: u32,
    rank: u32,
}

fn cell_rank_of(index: u32) -> CellRank {
    let bits = textureLoad(cell_ranks, texel(index), 0).x;
    return CellRank(bits >> RANK_BITS, bits & LAST_CELL_RANK);
}

fn place_of(counted: CellRank, key: u32) -> u32 {
    let start = start_of(counted.cell);
    let end = start_of(counted.cell + 1u);
    if end - start > CROWDED {
        return start + rank_by_bucket(bucket_of(key, start, end), key);
    }
    var place = start;
    var at = start;
    // The cell is never empty: it holds this key.
    loop {
        place += u32(textureLoad(keys, texel(at), 0).x < key);
        at++;
        if at >= end {
            break;
        }
    }
    return place;
}

@compute @workgroup_size(WORKGROUP)
fn scatter_keys(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let counted = cell_rank_of(index);
    if counted.cell == NO_CELL {
        return;
    }
    let start = start_of(counted.cell);
    let end = start_of(counted.cell + 1u);
    let key = key_of(index);
    if end - start <= CROWDED {
        textureStore(keys_out, texel(start + counted.rank), vec4u(key));
        return;
    }
    add_to_bucket(bucket_of(key, start, end), index);
    if counted.rank == 0u {
        atomicStore(&buckets.is_used, 1u);
    }
}
