// Which field an agent follows. A request has a variant for each class of speed and each layout.
#import routes/layouts targets/goal

// A variant's row has its kind above this many bits of spacing.
const SPACING_BITS = 17u;

struct RouteOptions {
    // The field of an agent's memory that has the waypoint and its node.
    waypoint_field: u32,
    // The one that has the agent's status, the route field, that field's goal node, and twice its
    // layout plus 1 if the agent was ever lost.
    progress_field: u32,
    // With congestion, the one that has how often crowds have lately turned the agent from its way,
    // and the step in which they last did.
    turns_field: u32,
    // Whether the agent goes as near as it can to a goal that it cannot reach.
    or_nearest: bool,
}

struct Route {
    field: u32,
    goal_node: u32,
    // The table's rows for the route's exits, if it has any.
    first: u32,
    count: u32,
    // The body's radius in nodes, rounded up: how far from a wall the lattice is closed to it.
    spacing: i32,
    options: RouteOptions,
    leads_to_slot: bool,
    body: u32,
    obstacle_layout: u32,
}

// The row of the request's variant for this agent.
fn variant_of(me: Me, request: u32, obstacle_layout: u32) -> u32 {
    if !ROUTE_HEADER {
        return request;
    }
    let counts = table_row(0u);
    let least_speeds = bitcast<vec4f>(table_row(table_row(1u).x + request));
    let faster = vec4u(vec4f(me.max_speed / zone_speed(me)) >= least_speeds);
    return (obstacle_layout * counts.z + faster.x + faster.y + faster.z) * counts.y + request;
}

fn fixed_route(me: Me, request: u32, options: RouteOptions) -> Route {
    let obstacle_layout = layout_after(me.step - 1u);
    let row = route_row(variant_of(me, request, obstacle_layout));
    let body = body_among(row.w >> SPACING_BITS, obstacle_layout);
    let spacing = i32(row.w & ((1u << SPACING_BITS) - 1u));
    return Route(row.x, FIRST_GOAL_NODE, row.y, row.z, spacing, options, false, body, obstacle_layout);
}

// The request's rows are goals, sorted by the bits of their x and y.
fn goal_route(me: Me, request: u32, options: RouteOptions) -> Route {
    let goals = fixed_route(me, request, options);
    let goal = bitcast<vec2u>(recall(me, GOAL_FIELD).xy);
    var low = goals.first;
    var high = goals.first + goals.count;
    var field = NO_FIELD;
    while low < high {
        let middle = (low + high) / 2u;
        let row = route_row(middle);
        let is_before = row.x < goal.x || (row.x == goal.x && row.y < goal.y);
        field = select(field, row.z, all(row.xy == goal));
        low = select(low, middle + 1u, is_before);
        high = select(middle, high, is_before);
    }
    return Route(field, FIRST_GOAL_NODE, 0u, 0u, goals.spacing, options, false, goals.body, goals.obstacle_layout);
}

// Whether a member can walk straight to neither its slot nor its anchor.
fn is_on_detour(me: Me) -> bool {
    return HAS_DETOUR && recall(me, DETOUR_FIELD).w != 0.0;
}

// The offset from a point to the exit that is nearest in a straight line.
fn to_nearest_exit(route: Route, point: vec3f) -> vec3f {
    var best = vec3f(1e15);
    for (var at = route.first; at < route.first + route.count; at++) {
        let offset = vec3f(bitcast<vec2f>(route_row(at).xy), 0.0) - point;
        best = select(best, offset, length(offset) < 0.999 * length(best));
    }
    return best;
}
