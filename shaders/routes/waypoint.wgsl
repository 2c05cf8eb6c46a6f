// The next point to head for: the furthest along an agent's route that it can go straight to.
#import routes/route routes/entry shared/events

// No field is ready yet.
const WAITING = 0.0;
const EN_ROUTE = 1.0;
// The waypoint is the goal itself.
const LAST_LEG = 2.0;
// There is no route.
const LOST = 3.0;

const STEPS_BETWEEN_WAYPOINT_UPDATES = 4u;
const MAX_WAYPOINT_TRIALS = 12;
const LONGEST_STRIDE = 256u;
// A line that was once found clear is kept while this fraction of the body's radius fits.
const REDUCED_RADIUS_SCALE = 0.98;

struct RouteLeg {
    status: f32,
    offset: vec3f,
}

struct RouteWaypoint {
    status: f32,
    point: vec3f,
    // Negative while the agent heads straight for the goal, without the field.
    node: vec2i,
}

#bind var route_fields: texture_2d<u32>;

fn direction_at(field: u32, node: vec2i) -> u32 {
    let number = node_number(node);
    let word = textureLoad(route_fields, texel(field * (route_grid[0].nodes / 8u) + number / 8u), 0).x;
    return (word >> (number % 8u * 4u)) & 15u;
}

fn is_entry(field: u32, node: vec2i) -> bool {
    return direction_at(field, node) != NO_ROUTE;
}

// The distance that an agent prefers to keep between its centre and a wall.
fn preferred_clearance(me: Me) -> f32 {
    return me.radius + max(me.radius, 0.25 * route_grid[0].cell_size);
}

// A node moved out from the nearest wall, at most to the middle of a passage; w is its clearance.
fn offset_from_wall(me: Me, node: vec2i) -> vec4f {
    let preferred = preferred_clearance(me);
    let place = node_place(node);
    let near = nearest_surface(place, preferred);
    if is_zero(near.normal) {
        return vec4f(place, preferred);
    }
    let push = preferred - near.distance;
    let far = nearest_surface(place + near.normal * push, preferred).distance;
    let shift = clamp(0.5 * (push + far - near.distance), 0.0, push);
    let moved = clamp(place + near.normal * shift, node_place(vec2i()), node_place(route_grid[0].last));
    if far > 0.99 * preferred {
        return vec4f(moved, far);
    }
    // In an inner corner the move gains nothing.
    let clearance = nearest_surface(moved, preferred).distance;
    return select(vec4f(place, near.distance), vec4f(moved, clearance), clearance > near.distance + 0.01 * preferred);
}

fn is_in_sight(me: Me, offset: vec3f, radius: f32, stop_short: f32) -> bool {
    return length(offset) < route_grid[0].horizon && is_way_clear(me.position, offset, radius, stop_short);
}

// Moves a waypoint along the field, in strides that double until one fails and then halve.
fn advance_waypoint(me: Me, field: u32, start: RouteWaypoint) -> RouteWaypoint {
    var best = start;
    var stride = 1u;
    var growing = true;
    let is_reached = distance(start.point, me.position) < 0.25 * route_grid[0].cell_size;
    for (var trial = 0; trial < MAX_WAYPOINT_TRIALS && stride > 0u; trial++) {
        var node = best.node;
        for (var taken = 0u; taken < stride; taken++) {
            let direction = direction_at(field, node);
            if direction >= ROUTE_END {
                break;
            }
            node += route_step(direction);
        }
        if all(node == best.node) {
            break;
        }
        let next = offset_from_wall(me, node);
        if is_in_sight(me, next.xyz - me.position, 0.5 * (me.radius + next.w), 0.0) {
            best = RouteWaypoint(EN_ROUTE, next.xyz, node);
        } else if is_reached && trial == 0 {
            // The link to the next node is known to be open.
            best = RouteWaypoint(EN_ROUTE, node_place(node), node);
        } else {
            growing = false;
        }
        stride = select(stride / 2u, min(2u * stride, LONGEST_STRIDE), growing);
    }
    return best;
}

// `goal` is the offset to the goal, and `last` the agent's previous waypoint.
fn choose_waypoint(me: Me, route: Route, goal: vec3f, last: RouteWaypoint) -> RouteWaypoint {
    if route.field == NO_FIELD || route.goal_node < FIRST_GOAL_NODE {
        return RouteWaypoint(select(LOST, WAITING, route.goal_node == UNSOLVED), vec3f(), vec2i(-1));
    }
    let reduced_radius = REDUCED_RADIUS_SCALE * me.radius;
    let is_at_end = last.node.x >= 0 && direction_at(route.field, max(last.node, vec2i())) == ROUTE_END;
    let width = select(0.5 * (me.radius + preferred_clearance(me)), reduced_radius, is_at_end || last.status == LAST_LEG);
    if (route.count == 0u || is_at_end) && is_in_sight(me, goal, width, width) {
        return RouteWaypoint(LAST_LEG, last.point, select(vec2i(-1), last.node, route.count > 0u));
    }
    var start = RouteWaypoint(EN_ROUTE, last.point, last.node);
    if last.node.x < 0 || !is_in_sight(me, last.point - me.position, reduced_radius, 0.0) {
        start.node = entry_node(route.field, me.position, reduced_radius, route.spacing);
        if start.node.x < 0 {
            return RouteWaypoint(LOST, vec3f(), start.node);
        }
        start.point = node_place(start.node);
    }
    var waypoint = advance_waypoint(me, route.field, start);
    if direction_at(route.field, waypoint.node) == ROUTE_END && distance(waypoint.point, me.position) < route_grid[0].cell_size {
        waypoint.status = LAST_LEG;
    }
    return waypoint;
}

// The offset to the goal that does not cross the seam of a wrapping world. For a route with exits,
// the goal is the exit nearest to `node`.
fn to_goal(me: Me, route: Route, aim: Target, node: vec2i) -> vec3f {
    if route.count > 0u {
        let place = node_place(node);
        return place - me.position + to_nearest_exit(route, place);
    }
    return select(aim.offset, wrapped(me.position + aim.offset) - me.position, EDGES == WRAP);
}

// Raises an event for an agent that has no route. `aim` is not used by a route that has exits.
fn next_waypoint(me: Me, route: Route, aim: Target) -> RouteLeg {
    if route_grid[0].nodes == 0u {
        return RouteLeg(LAST_LEG, select(aim.offset, to_nearest_exit(route, me.position), route.count > 0u));
    }
    let stored = recall(me, route.memory.waypoint_field);
    let progress = recall(me, route.memory.progress_field);
    let field_key = vec2f(f32(route.field), f32(route.goal_node));
    let is_current = all(progress.yz == field_key);
    var waypoint = RouteWaypoint(progress.x, vec3f(stored.xy, 0.0), select(vec2i(-1), vec2i(stored.zw), is_current));
    let update_distance = route_grid[0].cell_size + length(me.velocity) * world.dt * f32(STEPS_BETWEEN_WAYPOINT_UPDATES);
    let is_close = waypoint.status == EN_ROUTE && distance(waypoint.point, me.position) < update_distance;
    if !is_current || is_close || me.step % STEPS_BETWEEN_WAYPOINT_UPDATES == 0u {
        waypoint = choose_waypoint(me, route, to_goal(me, route, aim, waypoint.node), waypoint);
        if waypoint.status == LOST && progress.x != LOST {
            raise(EVENT_UNREACHABLE, me.id, me.position);
            atomicAdd(&status.unreachable, u32(progress.w == 0.0));
        }
        remember(me, route.memory.waypoint_field, vec4f(waypoint.point.xy, vec2f(waypoint.node)));
        remember(me, route.memory.progress_field, vec4f(waypoint.status, field_key, max(progress.w, f32(waypoint.status == LOST))));
    }
    if waypoint.status == LAST_LEG {
        return RouteLeg(LAST_LEG, to_goal(me, route, aim, waypoint.node));
    }
    return RouteLeg(waypoint.status, select(vec3f(), waypoint.point - me.position, waypoint.status == EN_ROUTE));
}
