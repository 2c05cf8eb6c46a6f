// A counting sort whose result does not depend on the order in which atomics happen to land:
// within a cell, agents are ordered by key. The user declares `entry_of(index)`, and asks
// `place_of` in a last pass of its own.
//
// An agent finds its place by counting the smaller keys in its cell, which is quadratic. So a
// crowded cell is first split into as many buckets as it has agents, by the top bits of the key.
// Those passes are dispatched indirectly, and cost nothing while no cell is crowded.
// needs shared/random shared/texel bin/scan_sizes

const CROWDED = 48u;
const NO_CELL = 0xffffffffu;

var<storage, read_write> cell_counts: array<atomic<u32>>;
var cell_starts: texture_2d<u32>;
var<storage, read_write> bucket_counts: array<atomic<u32>>;
var bucket_starts: texture_2d<u32>;
// An agent's entry, and its turn in its cell or bucket.
var tickets: texture_2d<u32>;
var tickets_out: texture_storage_2d<rgba32uint, write>;
var keys: texture_2d<u32>;
var keys_out: texture_storage_2d<r32uint, write>;
// Set when some cell is crowded.
var<storage, read_write> crowded: atomic<u32>;
// Workgroups for the crowded passes: over agents, over the scan's blocks, and a single one.
var<storage, read_write> crowded_dispatch: array<u32, 9>;

struct Entry {
    // NO_CELL leaves the agent out.
    cell: u32,
    // Unique, and evenly spread.
    key: u32,
}

// A stretch of the sorted order.
struct Run {
    start: u32,
    end: u32,
}

fn cell_run(cell: u32) -> Run {
    return Run(textureLoad(cell_starts, texel(cell), 0).x, textureLoad(cell_starts, texel(cell + 1u), 0).x);
}

fn is_crowded(cell: Run) -> bool {
    return cell.end - cell.start > CROWDED;
}

fn bucket_of(cell: Run, key: u32) -> u32 {
    return min(cell.start + u32(unit_interval(key) * f32(cell.end - cell.start)), cell.end - 1u);
}

fn bucket_start(bucket: u32) -> u32 {
    return textureLoad(bucket_starts, texel(bucket), 0).x;
}

// The short stretch that holds this entry: its cell, or its bucket in a crowded one.
fn run_of(entry: Entry) -> Run {
    let cell = cell_run(entry.cell);
    if !is_crowded(cell) {
        return cell;
    }
    let bucket = bucket_of(cell, entry.key);
    let shift = cell.start - bucket_start(cell.start);
    return Run(bucket_start(bucket) + shift, bucket_start(bucket + 1u) + shift);
}

fn place_of(entry: Entry) -> u32 {
    let run = run_of(entry);
    var place = run.start;
    var at = run.start;
    // The run is never empty: it holds this entry.
    loop {
        place += u32(textureLoad(keys, texel(at), 0).x < entry.key);
        continuing {
            at++;
            break if at >= run.end;
        }
    }
    return place;
}

fn request_dispatch(which: u32, x: u32, y: u32) {
    crowded_dispatch[which * 3u] = x;
    crowded_dispatch[which * 3u + 1u] = y;
    crowded_dispatch[which * 3u + 2u] = 1u;
}

@compute @workgroup_size(WORKGROUP)
fn count_cells(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let entry = entry_of(index);
    var turn = 0u;
    if entry.cell != NO_CELL {
        turn = atomicAdd(&cell_counts[entry.cell], 1u);
    }
    textureStore(tickets_out, texel(index), vec4u(entry.cell, entry.key, turn, 0u));
    if turn == CROWDED {
        atomicStore(&crowded, 1u);
    }
}

@compute @workgroup_size(1)
fn plan_crowded_passes() {
    let wanted = atomicExchange(&crowded, 0u);
    let rows = (max(world.agent_count, 1u) - 1u) / world.dispatch_width + 1u;
    request_dispatch(0u, wanted * world.dispatch_width / WORKGROUP, rows);
    request_dispatch(1u, wanted * (world.agent_count / SCAN_BLOCK + 1u), 1u);
    request_dispatch(2u, wanted, 1u);
}

@compute @workgroup_size(WORKGROUP)
fn count_buckets(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let entry = entry_of(index);
    if entry.cell == NO_CELL {
        return;
    }
    let cell = cell_run(entry.cell);
    if is_crowded(cell) {
        let turn = atomicAdd(&bucket_counts[bucket_of(cell, entry.key)], 1u);
        textureStore(tickets_out, texel(index), vec4u(entry.cell, entry.key, turn, 0u));
    }
}

@compute @workgroup_size(WORKGROUP)
fn scatter_keys(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let ticket = textureLoad(tickets, texel(index), 0);
    if ticket.x != NO_CELL {
        textureStore(keys_out, texel(run_of(Entry(ticket.x, ticket.y)).start + ticket.z), ticket.yyyy);
    }
}
