// Shortest lengths by relaxing marked tiles until none is left. Tiles have four colours and a pass
// takes one colour, so no two adjacent tiles run together, and each pass does the same work in
// every run. The shader must also have `solve_plain` or `solve_congested`.
#import routes/work

// The side of a tile with a border of one node.
const PADDED_TILE = TILE + 2u;
const HAS_DELAYS = CONGESTION || ROUTE_ZONES;

// In x, the colour of this pass.
#bind var<uniform> route_colour: vec4u;
#bind(route_fields) var route_fields_out: texture_storage_2d<r32uint, write>;

var<workgroup> lengths: array<atomic<u32>, PADDED_TILE * PADDED_TILE>;
var<workgroup> delays: array<u32, PADDED_TILE * PADDED_TILE>;
var<workgroup> last_changed_sweep: u32;

// A length, and one step more from a node with this delay.
fn with_step(units: u32, is_straight: bool, delay: u32) -> u32 {
    let plain = select(DIAGONAL, STRAIGHT, is_straight);
    if !HAS_DELAYS {
        return units + plain;
    }
    // These are a seventeenth of each kind of step, as `DOUBLING_DELAY` has it.
    let delayed = plain + delay * select(34u, 24u, is_straight);
    return min(units, UNREACHED - delayed) + delayed;
}

fn delay_in_tile(at: i32) -> u32 {
    if !HAS_DELAYS {
        return 0u;
    }
    return delays[at];
}

// The n-th tile of this pass's colour. It may lie beyond the lattice.
fn tile_of_colour(n: u32) -> vec2u {
    let colour = route_colour.x;
    let in_a_row = (tile_counts().x + 1u) / 2u;
    // The colours go round a square. If successive colours were diagonal neighbours, a zigzag would
    // outrun the shortest routes, and every tile in between would be relaxed again in each round.
    let in_square = vec2u((colour ^ (colour >> 1u)) & 1u, colour >> 1u);
    return 2u * vec2u(n % in_a_row, n / in_a_row) + in_square;
}

// Removes a tile's mark, and returns whether it had one.
fn take_mark(job: u32, tile: vec2u) -> bool {
    if any(tile >= tile_counts()) || atomicLoad(&route_marks.tiles[tile_number(job, tile)]) == 0u {
        return false;
    }
    atomicStore(&route_marks.tiles[tile_number(job, tile)], 0u);
    atomicSub(&route_marks.count, 1u);
    return true;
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
fn relax_tile(number: u32, lane: u32) {
    let counts = tile_counts();
    let job = number / (counts.x * counts.y);
    let corner = vec2i(vec2u(number % counts.x, number / counts.x % counts.y) * TILE);
    for (var at = lane; at < PADDED_TILE * PADDED_TILE; at += SOLVER_WORKGROUP) {
        let node = clamp(corner + vec2i(vec2u(at % PADDED_TILE, at / PADDED_TILE)) - 1, vec2i(), vec2i(counts * TILE) - 1);
        atomicStore(&lengths[at], length_at(job, node_number(node)));
        if HAS_DELAYS {
            delays[at] = delay_at(node) + zone_delay_at(node);
        }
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
    // This is `TILE`. A driver that knew it would unroll both loops, and take long to compile them.
    let line_length = min(TILE, route_grid[0].columns);
    for (var along = 0u; along < line_length; along++) {
        let links = links_at(body, node_number(corner + edge - outward * i32(along)));
        open |= ((vec3u(links) >> directions) & vec3u(1u)) << vec3u(along);
    }
    workgroupBarrier();

    for (var sweep = 1u;; sweep++) {
        var before = atomicLoad(&lengths[first + back.x]);
        var shortened = false;
        for (var along = 0u; along < line_length; along++) {
            let at = first - back.x * i32(along);
            let delay = delay_in_tile(at);
            let through = vec3u(
                with_step(before, true, delay),
                with_step(atomicLoad(&lengths[at + back.y]), false, delay),
                with_step(atomicLoad(&lengths[at + back.z]), false, delay),
            );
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
        let candidate = with_step(atomicLoad(&lengths[first]), which == 0, delay_in_tile(first + back[which]));
        let beyond = corner + edge + route_step(directions[which]);
        if (open[which] & 1u) != 0u && candidate < atomicLoad(&lengths[first + back[which]]) && can_improve_route(job, beyond, candidate) {
            mark_tile_of(job, beyond);
        }
    }
}

// Carries lengths back over the jumps. None starts where another starts or lands, so their order
// cannot matter. A dispatch's y is the job.
@compute @workgroup_size(SOLVER_WORKGROUP)
fn relax_jumps(@builtin(global_invocation_id) invocation: vec3u) {
    let job = invocation.y;
    let jumps = jumps_of(route_jobs[job].body);
    for (var number = invocation.x; number < jumps.y && route_jobs[job].field != NO_FIELD; number += SOLVER_WORKGROUP) {
        let jump = table_row(jumps.x + number * ROWS_OF_A_JUMP);
        let through = min(length_at(job, jump.y), UNREACHED - jump.z) + jump.z;
        if through < length_at(job, jump.x) {
            set_length(job, jump.x, through);
            mark_tile_of(job, node_at(jump.x));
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
    let delay = delay_at(node_at(number)) + zone_delay_at(node_at(number));
    var direction = 0u;
    for (; direction < select(7u, 8u, ROUTE_JUMPS); direction++) {
        let offset = route_step(direction);
        let next = u32(i32(number) + offset.y * i32(route_grid[0].columns) + offset.x);
        if ((links >> direction) & 1u) != 0u && with_step(length_at(job, next), direction < 4u, delay) == own {
            break;
        }
    }
    return select(direction, JUMP, direction == 8u);
}

// Turns the lengths of eight nodes into directions, which share a texel.
fn publish_word(job: u32, at: u32) {
    var word = 0u;
    for (var node = 0u; node < 8u; node++) {
        word |= descent(job, route_jobs[job].body, at * 8u + node) << (4u * node);
    }
    textureStore(route_fields_out, texel(route_jobs[job].field * field_words() + at), vec4u(word));
    publish_lengths(job, at);
}
