// Sums a field's directions into lengths by pointer jumping: each hop is joined to the next until all reach an end.
#import render/route_hops routes/goal_nodes routes/table

const TILE = 16u;

struct HopStatus {
    field: u32,
    // 1 for the field of a moving goal.
    moves: u32,
    // The field's goal node when its lengths were last summed.
    goal_node: u32,
    grew: atomic<u32>,
    // The bits of a float.
    longest: atomic<u32>,
}

#bind var route_fields: texture_2d<u32>;
#bind var<storage, read_write> hop_status: HopStatus;
#bind var<storage, read_write> hop_dispatch: array<u32, 3>;
#bind var<storage, read_write> longer_hops: array<Hop>;

@compute @workgroup_size(1)
fn begin() {
    var goal_node = FIRST_GOAL_NODE;
    if hop_status.moves == 1u {
        goal_node = route_goal_nodes[hop_status.field].published;
    }
    let grid = route_grid[0];
    let is_new = goal_node != hop_status.goal_node;
    hop_dispatch = array(select(0u, grid.columns / TILE, is_new), grid.nodes / grid.columns / TILE, 1u);
    hop_status.goal_node = goal_node;
    if is_new {
        atomicStore(&hop_status.longest, 0u);
    }
}

@compute @workgroup_size(TILE, TILE)
fn first_hops(@builtin(global_invocation_id) invocation: vec3u) {
    let node = vec2i(invocation.xy);
    let number = node_number(node);
    let word = textureLoad(route_fields, texel(hop_status.field * (route_grid[0].nodes / 8u) + number / 8u), 0).x;
    let direction = select(NO_ROUTE, (word >> (number % 8u * 4u)) & 15u, hop_status.goal_node >= FIRST_GOAL_NODE);
    var hop = Hop(number, select(-1.0, 0.0, direction == ROUTE_END));
    if direction < ROUTE_END {
        let way = route_step(direction);
        hop = Hop(node_number(node + way), length(vec2f(way)));
    }
    if ROUTE_JUMPS && direction == JUMP {
        for (var row = jumps_of(0u).x; row < table_row(1u).z; row += ROWS_OF_A_JUMP) {
            let jump = table_row(row);
            let landing = vec2f(vec2u(jump.y % route_grid[0].columns, jump.y / route_grid[0].columns));
            if jump.x == number {
                hop = Hop(jump.y, distance(landing, vec2f(node)));
            }
        }
    }
    longer_hops[number] = hop;
}

@compute @workgroup_size(TILE, TILE)
fn double_hops(@builtin(global_invocation_id) invocation: vec3u) {
    let number = node_number(vec2i(invocation.xy));
    let first = hops[number];
    let second = hops[first.end];
    let joined = Hop(second.end, first.length + max(second.length, 0.0));
    longer_hops[number] = joined;
    // Reading first avoids a contended write at nearly every node.
    if second.end != first.end && atomicLoad(&hop_status.grew) == 0u {
        atomicStore(&hop_status.grew, 1u);
    }
    let bits = bitcast<u32>(max(joined.length, 0.0));
    if bits > atomicLoad(&hop_status.longest) {
        atomicMax(&hop_status.longest, bits);
    }
}

@compute @workgroup_size(1)
fn stop_if_converged() {
    if atomicExchange(&hop_status.grew, 0u) == 0u {
        hop_dispatch[0] = 0u;
    }
}
