// The buffers of the route fields that are being solved side by side.
#import routes/table

const TILE = 16u;
const SOLVER_WORKGROUP = 4u * TILE;
const UNREACHED = 0xfffff000u;

struct RouteJob {
    // Which set of links: there is one for each body.
    body: u32,
    // The field that gets the result, or NO_FIELD.
    field: u32,
    // The only node whose length is wanted, or NO_FIELD for all of them.
    start: u32,
    // For a moving goal: the body's radius in nodes, rounded up, as `entry_node` takes it.
    spacing: u32,
}

// The tiles that may hold a length which can be shortened.
struct Marks {
    count: atomic<u32>,
    tiles: array<atomic<u32>>,
}

// A byte a node, with a bit for each direction in which it can be left.
#bind var route_links: texture_2d<u32>;
#bind var<storage, read_write> route_jobs: array<RouteJob>;
// UNREACHED minus the length, so that a cleared buffer has every node unreached.
#bind var<storage, read_write> route_lengths: array<u32>;
#bind var<storage, read_write> route_marks: Marks;

// Whether a set of moving goals has this job's.
fn has_bit(goals: u32, job: u32) -> bool {
    return job < 32u && ((goals >> job) & 1u) != 0u;
}

fn links_at(body: u32, number: u32) -> u32 {
    let word = textureLoad(route_links, texel(body * (route_grid[0].nodes / 4u) + number / 4u), 0).x;
    return (word >> (number % 4u * 8u)) & 0xffu;
}

fn length_at(job: u32, number: u32) -> u32 {
    return UNREACHED - route_lengths[job * route_grid[0].nodes + number];
}

fn set_length(job: u32, number: u32, units: u32) {
    route_lengths[job * route_grid[0].nodes + number] = UNREACHED - units;
}

// Texels in a field, which has eight nodes to each.
fn field_words() -> u32 {
    return route_grid[0].nodes / 8u;
}

// Tiles in a row and in a column.
fn tile_counts() -> vec2u {
    return vec2u(route_grid[0].columns, route_grid[0].nodes / route_grid[0].columns) / TILE;
}

fn tile_number(job: u32, tile: vec2u) -> u32 {
    let counts = tile_counts();
    return (job * counts.y + tile.y) * counts.x + tile.x;
}

fn mark_tile_of(job: u32, node: vec2i) {
    if atomicExchange(&route_marks.tiles[tile_number(job, vec2u(node) / TILE)], 1u) == 0u {
        atomicAdd(&route_marks.count, 1u);
    }
}

fn node_at(number: u32) -> vec2i {
    return vec2i(vec2u(number % route_grid[0].columns, number / route_grid[0].columns));
}
