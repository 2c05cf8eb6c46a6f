// The lattice of nodes that routes run over.
#import shared/texel

const NO_FIELD = 0xffffffffu;
// A field gives each node one of eight directions, or one of these.
const ROUTE_END = 8u;
const NO_ROUTE = 9u;
// The run-up to a jump starts here.
const JUMP = 10u;
// A moving goal's goal node is one of these, or FIRST_GOAL_NODE plus the number of the node at
// which its routes end.
const UNSOLVED = 0u;
const BLOCKED = 1u;
const FIRST_GOAL_NODE = 2u;
// Lengths are whole numbers, so the order of relaxing cannot matter. The ratio is √2 within 2e-6.
const STRAIGHT = 408u;
const DIAGONAL = 577u;
// This much delay makes a way twice as long.
const DOUBLING_DELAY = 17u;

struct RouteGrid {
    // The place of the first node.
    origin: vec2f,
    cell_size: f32,
    // How far an agent looks for a waypoint.
    horizon: f32,
    // The last node in use. Rows and columns are padded to whole tiles with closed nodes.
    last: vec2i,
    columns: u32,
    // Zero in a scene with nothing solid.
    nodes: u32,
    // Crowds are measured in square patches of so many nodes a side.
    patch_side: u32,
    patch_columns: u32,
    padding: vec2u,
}

#bind var<uniform> route_grid: array<RouteGrid, 1>;

// Directions 0 to 3 are +x, +y, −x and −y. Direction 4 + n lies between n and the next.
fn route_step(direction: u32) -> vec2i {
    let codes = vec2u(0x8246u, 0x0a19u) >> vec2u(2u * direction);
    return vec2i(codes & vec2u(3u)) - 1;
}

fn node_number(node: vec2i) -> u32 {
    return u32(node.y) * route_grid[0].columns + u32(node.x);
}

fn nearest_node(point: vec3f) -> vec2i {
    let grid = route_grid[0];
    // Not 0.5: a point midway between two nodes must get the same one however a GPU divides.
    return vec2i(clamp(floor((point.xy - grid.origin) / grid.cell_size + 0.51), vec2f(), vec2f(grid.last)));
}

fn node_place(node: vec2i) -> vec3f {
    return vec3f(route_grid[0].origin + vec2f(node) * route_grid[0].cell_size, 0.0);
}
