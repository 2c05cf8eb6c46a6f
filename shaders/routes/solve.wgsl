// Shortest lengths by relaxing marked tiles until none is left. Tiles have four colours and a pass
// takes one colour, so no two adjacent tiles run together, and each pass does the same work in
// every run.
#import routes/work

// The side of a tile with a border of one node.
const PADDED_TILE = TILE + 2u;
const SOLVER_WORKGROUP = 4u * TILE;

#bind var<storage, read_write> route_queue: array<u32>;
// A dispatch for each colour.
#bind var<storage, read_write> route_dispatch: array<atomic<u32>, 12>;
#bind(route_fields) var route_fields_out: texture_storage_2d<r32uint, write>;

var<workgroup> lengths: array<atomic<u32>, PADDED_TILE * PADDED_TILE>;
var<workgroup> last_changed_sweep: u32;

// Queues the marked tiles of one colour. A dispatch's y is the job.
fn gather(invocation: vec3u, colour: u32) {
    if all(invocation == vec3u()) {
        atomicStore(&route_dispatch[(colour + 1u) % 4u * 3u], 0u);
    }
    let counts = tile_counts();
    let in_a_row = (counts.x + 1u) / 2u;
    // The colours go round a square. If successive colours were diagonal neighbours, a zigzag would
    // outrun the shortest routes, and every tile in between would be relaxed again in each round.
    let in_square = vec2u((colour ^ (colour >> 1u)) & 1u, colour >> 1u);
    let tile = 2u * vec2u(invocation.x % in_a_row, invocation.x / in_a_row) + in_square;
    if any(tile >= counts) {
        return;
    }
    let number = tile_number(invocation.y, tile);
    if atomicLoad(&route_marks.tiles[number]) != 0u {
        atomicStore(&route_marks.tiles[number], 0u);
        atomicSub(&route_marks.count, 1u);
        route_queue[atomicAdd(&route_dispatch[colour * 3u], 1u)] = number;
    }
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn gather_first(@builtin(global_invocation_id) invocation: vec3u) {
    gather(invocation, 0u);
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn gather_second(@builtin(global_invocation_id) invocation: vec3u) {
    gather(invocation, 1u);
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn gather_third(@builtin(global_invocation_id) invocation: vec3u) {
    gather(invocation, 2u);
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn gather_fourth(@builtin(global_invocation_id) invocation: vec3u) {
    gather(invocation, 3u);
}

fn padded_index(offset: vec2i) -> i32 {
    return offset.y * i32(PADDED_TILE) + offset.x;
}

// Whether a route that has this length at `node` could still shorten the route from the job's
// start.
fn can_improve_route(job: u32, node: vec2i, units: u32) -> bool {
    let start = route_jobs[job].start;
    if start == NO_FIELD {
        return true;
    }
    let apart = vec2u(abs(node - node_at(start)));
    let least = STRAIGHT * max(apart.x, apart.y) + (DIAGONAL - STRAIGHT) * min(apart.x, apart.y);
    let best = length_at(job, start);
    return units < best && least < best - units;
}

// Each invocation propagates lengths along one line of the tile, from one of its four sides.
@compute @workgroup_size(SOLVER_WORKGROUP)
fn relax(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let counts = tile_counts();
    let number = route_queue[group.x];
    let job = number / (counts.x * counts.y);
    let corner = vec2i(vec2u(number % counts.x, number / counts.x % counts.y) * TILE);
    for (var at = lane; at < PADDED_TILE * PADDED_TILE; at += SOLVER_WORKGROUP) {
        let node = clamp(corner + vec2i(vec2u(at % PADDED_TILE, at / PADDED_TILE)) - 1, vec2i(), vec2i(counts * TILE) - 1);
        atomicStore(&lengths[at], length_at(job, node_number(node)));
    }
    if lane == 0u {
        last_changed_sweep = 0u;
    }

    let side = lane / TILE;
    let directions = vec3u(side, 4u + side, 4u + (side + 3u) % 4u);
    let outward = route_step(side);
    let edge = select(vec2i(i32(lane % TILE)), max(outward, vec2i()) * i32(TILE - 1u), outward != vec2i());
    let back = vec3i(padded_index(outward), padded_index(route_step(directions.y)), padded_index(route_step(directions.z)));
    let first = padded_index(edge + 1);
    let body = route_jobs[job].body;
    // For each of the three directions, a bit for each node of the line that has that link.
    var open = vec3u();
    for (var along = 0u; along < TILE; along++) {
        let links = links_at(body, node_number(corner + edge - outward * i32(along)));
        open |= ((vec3u(links) >> directions) & vec3u(1u)) << vec3u(along);
    }
    workgroupBarrier();

    for (var sweep = 1u;; sweep++) {
        var before = atomicLoad(&lengths[first + back.x]);
        var shortened = false;
        for (var along = 0u; along < TILE; along++) {
            let at = first - back.x * i32(along);
            let through = vec3u(before + STRAIGHT, atomicLoad(&lengths[at + back.y]) + DIAGONAL, atomicLoad(&lengths[at + back.z]) + DIAGONAL);
            let candidates = select(vec3u(UNREACHED), through, ((open >> vec3u(along)) & vec3u(1u)) != vec3u());
            let best = min(candidates.x, min(candidates.y, candidates.z));
            before = atomicLoad(&lengths[at]);
            if best < before {
                atomicMin(&lengths[at], best);
                before = best;
                shortened = true;
            }
        }
        if shortened {
            last_changed_sweep = sweep;
        }
        if workgroupUniformLoad(&last_changed_sweep) != sweep {
            break;
        }
    }

    for (var at = lane; at < TILE * TILE; at += SOLVER_WORKGROUP) {
        let inside = vec2i(vec2u(at % TILE, at / TILE));
        set_length(job, node_number(corner + inside), atomicLoad(&lengths[padded_index(inside + 1)]));
    }
    for (var which = 0; which < 3; which++) {
        let candidate = atomicLoad(&lengths[first]) + select(DIAGONAL, STRAIGHT, which == 0);
        let beyond = corner + edge + route_step(directions[which]);
        if (open[which] & 1u) != 0u && candidate < atomicLoad(&lengths[first + back[which]]) && can_improve_route(job, beyond, candidate) {
            mark_tile_of(job, beyond);
        }
    }
}

// The first direction that leads down a shortest route.
fn descent(job: u32, body: u32, number: u32) -> u32 {
    let own = length_at(job, number);
    if own == 0u || own == UNREACHED {
        return select(NO_ROUTE, ROUTE_END, own == 0u);
    }
    let links = links_at(body, number);
    var direction = 0u;
    for (; direction < 7u; direction++) {
        let offset = route_step(direction);
        let next = u32(i32(number) + offset.y * i32(route_grid[0].columns) + offset.x);
        if ((links >> direction) & 1u) != 0u && length_at(job, next) + select(DIAGONAL, STRAIGHT, direction < 4u) == own {
            break;
        }
    }
    return direction;
}

// Turns lengths into directions, eight to a texel. A dispatch's y is the job.
@compute @workgroup_size(SOLVER_WORKGROUP)
fn publish(@builtin(global_invocation_id) invocation: vec3u) {
    let job = route_jobs[invocation.y];
    let words = route_grid[0].nodes / 8u;
    if invocation.x >= words || job.field == NO_FIELD {
        return;
    }
    var word = 0u;
    for (var at = 0u; at < 8u; at++) {
        word |= descent(invocation.y, job.body, invocation.x * 8u + at) << (4u * at);
    }
    textureStore(route_fields_out, texel(job.field * words + invocation.x), vec4u(word));
}
