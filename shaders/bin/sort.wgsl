// A counting sort whose result does not depend on the order in which atomics happen to land:
// within a cell, agents are ordered by scrambled id. The user declares `bodies` and `cell_of`.
//
// An agent finds its place by counting the smaller keys in its cell, which is quadratic. So a
// crowded cell is first split into as many buckets as it has agents, by the top bits of the key.
// Those passes are dispatched indirectly, and cost nothing while no cell is crowded.
// needs shared/random bin/scan_sizes

const CROWDED = 48u;
const NO_CELL = 0xffffffffu;

// `cell_counts` and `cell_starts` are one buffer, before and after its scan. So are the buckets.
var<storage, read_write> cell_counts: array<atomic<u32>>;
var<storage, read> cell_starts: array<u32>;
var<storage, read_write> bucket_counts: array<atomic<u32>>;
var<storage, read> bucket_starts: array<u32>;
// First an agent's turn in its cell or bucket, in the end its place in the sorted order.
var<storage, read_write> places: array<u32>;
var<storage, read_write> keys: array<u32>;
// Workgroups for the crowded passes: over agents, over the scan's blocks, and a single one.
var<storage, read_write> crowded_dispatch: array<atomic<u32>, 9>;

// A stretch of the sorted order.
struct Run {
    start: u32,
    end: u32,
}

fn cell_run(cell: u32) -> Run {
    return Run(cell_starts[cell], cell_starts[cell + 1u]);
}

fn is_crowded(cell: Run) -> bool {
    return cell.end - cell.start > CROWDED;
}

fn bucket_of(cell: Run, key: u32) -> u32 {
    return min(cell.start + u32(unit_interval(key) * f32(cell.end - cell.start)), cell.end - 1u);
}

// The short stretch that holds this key: its cell, or its bucket in a crowded one.
fn run_of(cell_number: u32, key: u32) -> Run {
    let cell = cell_run(cell_number);
    if !is_crowded(cell) {
        return cell;
    }
    let bucket = bucket_of(cell, key);
    let shift = cell.start - bucket_starts[cell.start];
    return Run(bucket_starts[bucket] + shift, bucket_starts[bucket + 1u] + shift);
}

fn cell_or_none(index: u32) -> u32 {
    if index >= world.agent_count {
        return NO_CELL;
    }
    return cell_of(index);
}

fn request_dispatch(which: u32, x: u32, y: u32) {
    atomicStore(&crowded_dispatch[which * 3u], x);
    atomicStore(&crowded_dispatch[which * 3u + 1u], y);
    atomicStore(&crowded_dispatch[which * 3u + 2u], 1u);
}

@compute @workgroup_size(WORKGROUP)
fn count_cells(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let cell = cell_or_none(index);
    if cell == NO_CELL {
        return;
    }
    let turn = atomicAdd(&cell_counts[cell], 1u);
    places[index] = turn;
    if turn == CROWDED {
        request_dispatch(0u, world.dispatch_width / WORKGROUP, (world.agent_count - 1u) / world.dispatch_width + 1u);
        request_dispatch(1u, world.agent_count / SCAN_BLOCK + 1u, 1u);
        request_dispatch(2u, 1u, 1u);
    }
}

@compute @workgroup_size(WORKGROUP)
fn clear_buckets(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index < world.agent_count {
        atomicStore(&bucket_counts[index], 0u);
    }
}

@compute @workgroup_size(WORKGROUP)
fn count_buckets(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let cell_number = cell_or_none(index);
    if cell_number == NO_CELL {
        return;
    }
    let cell = cell_run(cell_number);
    if is_crowded(cell) {
        places[index] = atomicAdd(&bucket_counts[bucket_of(cell, scramble(bodies[index].id))], 1u);
    }
}

@compute @workgroup_size(WORKGROUP)
fn scatter_keys(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let cell = cell_or_none(index);
    if cell == NO_CELL {
        return;
    }
    let key = scramble(bodies[index].id);
    keys[run_of(cell, key).start + places[index]] = key;
}

@compute @workgroup_size(WORKGROUP)
fn find_places(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let cell = cell_or_none(index);
    if cell == NO_CELL {
        return;
    }
    let key = scramble(bodies[index].id);
    let run = run_of(cell, key);
    var place = run.start;
    for (var at = run.start; at < run.end; at++) {
        place += u32(keys[at] < key);
    }
    places[index] = place;
}
