// The next point to head for: the furthest along an agent's route that it can go straight to.
// The shader must also have `follow_plain` or `follow_congested`.
#import routes/route routes/entry routes/fields routes/zones shared/events shared/random

// No field is ready yet.
const WAITING = 0.0;
const EN_ROUTE = 1.0;
// The waypoint is the goal itself.
const LAST_LEG = 2.0;
// There is no route.
const LOST = 3.0;
// The waypoint is as near as the agent can get to its goal.
const NEAREST_LEG = 4.0;

const STEPS_BETWEEN_WAYPOINT_UPDATES = 4u;
const MAX_WAYPOINT_TRIALS = 12;
const LONGEST_STRIDE = 256u;
// A line that was once found clear is kept while this fraction of the body's radius fits.
const REDUCED_RADIUS_SCALE = 0.98;
// An agent stops this many radii from a wall that its goal is nearer to.
const STOPPING_CLEARANCE = 1.02;
// In radii: by how much a shortcut may lengthen the way through crowds, and how much shorter
// another way must be before an agent gives up the one that it has chosen. That differs among
// agents by up to twice, so that they do not all turn together.
const SHORTCUT_EXCESS = 4.0;
const KEPT_EXCESS = 12.0;
// Both grow by these shares, times the square of how often crowds have lately turned the agent. So
// it changes its mind readily once, and then stays in its queue.
const SHORTCUT_GROWTH = 10.0;
const KEPT_GROWTH = 5.0;
// Over zones a shortcut must take no longer than the field's way, but for rounding. A node within
// this many radii is always taken, or the agent would slow at every border.
const NEAR_IN_ZONES = 2.0;
const ZONE_TOLERANCE = 1.002;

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

fn direction_at(field: u32, node: vec2i) -> u32 {
    return direction_of(field, node_number(node));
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
    var near: Surface;
    var push = 0.0;
    var point = place;
    // The walls are searched from the node, from the full push away, and from the result. It is a
    // loop because drivers would compile each search apart.
    for (var search = 0; search < 3; search++) {
        let found = nearest_surface(point, preferred);
        if search == 0 {
            if is_zero(found.normal) {
                return vec4f(place, preferred);
            }
            near = found;
            push = preferred - near.distance;
            point = place + near.normal * push;
        } else if search == 1 {
            let shift = clamp(0.5 * (push + found.distance - near.distance), 0.0, push);
            point = clamp(place + near.normal * shift, node_place(vec2i()), node_place(route_grid[0].last));
            if found.distance > 0.99 * preferred {
                return vec4f(point, found.distance);
            }
        } else if found.distance > near.distance + 0.01 * preferred {
            return vec4f(point, found.distance);
        }
    }
    // In an inner corner the move gains nothing.
    return vec4f(place, near.distance);
}

fn is_in_sight(me: Me, offset: vec3f, radius: f32, stop_short: f32) -> bool {
    return length(offset) < route_grid[0].horizon && is_way_clear(me.position, offset, radius, stop_short);
}

// Lengths are known only to within a cell or so.
fn allowed_excess(me: Me, radii: f32) -> f32 {
    return radii * me.radius + 1.5 * route_grid[0].cell_size;
}

// Whether crowds allow the shortcut to a node. `own` is the agent's `own_length_code`.
fn is_short(me: Me, field: u32, own: u32, node: vec2i, allowed: f32) -> bool {
    let offset = node_place(node) - me.position;
    let is_near = length(offset) < allowed_excess(me, SHORTCUT_EXCESS);
    return !CONGESTION || excess_length(me, field, select(own, 0u, is_near), offset, node) <= allowed;
}

// The length of the straight way to a node.
fn length_over_zones(me: Me, node: vec2i) -> f32 {
    let offset = node_place(node) - me.position;
    return length(offset) + zone_excess(me.position, offset);
}

// Moves a waypoint along the field, in strides that double until one fails and then halve.
fn advance_waypoint(me: Me, field: u32, start: RouteWaypoint, own: u32, allowed: f32) -> RouteWaypoint {
    var best = start;
    var best_length = length_over_zones(me, start.node);
    var stride = 1u;
    var growing = true;
    let is_reached = distance(start.point, me.position) < 0.25 * route_grid[0].cell_size;
    for (var trial = 0; trial < MAX_WAYPOINT_TRIALS && stride > 0u; trial++) {
        var node = best.node;
        var by_field = best_length;
        for (var taken = 0u; taken < stride; taken++) {
            let direction = direction_at(field, node);
            if direction >= ROUTE_END {
                break;
            }
            by_field += length(vec2f(route_step(direction))) * route_grid[0].cell_size * (1.0 + zone_excess_at(node));
            node += route_step(direction);
        }
        if all(node == best.node) {
            break;
        }
        let next = offset_from_wall(me, node);
        let straight = length_over_zones(me, node);
        let is_quick = !ROUTE_ZONES || straight <= ZONE_TOLERANCE * by_field || distance(node_place(node), me.position) < allowed_excess(me, NEAR_IN_ZONES);
        if is_quick && is_in_sight(me, next.xyz - me.position, 0.5 * (me.radius + next.w), 0.0) && is_short(me, field, own, node, allowed) {
            best = RouteWaypoint(EN_ROUTE, next.xyz, node);
            best_length = straight;
        } else if is_reached && trial == 0 {
            // The link to the next node is known to be open.
            best = RouteWaypoint(EN_ROUTE, node_place(node), node);
            best_length = straight;
        } else {
            growing = false;
        }
        stride = select(stride / 2u, min(2u * stride, LONGEST_STRIDE), growing);
    }
    return best;
}

// The place where the body comes nearest to the goal, on a short line from the route's end.
fn nearest_stop(me: Me, node: vec2i, goal: vec3f) -> vec3f {
    let place = node_place(node);
    let onward = limited(me.position + goal - place, 1.5 * route_grid[0].cell_size);
    return place + unit(onward) * cast_ray(Ray(place, unit(onward), length(onward), me.radius, false)).distance;
}

// `last` is the agent's previous waypoint.
fn choose_waypoint(me: Me, route: Route, aim: Target, last: RouteWaypoint) -> RouteWaypoint {
    let goal = to_goal(me, route, aim, last.node);
    if route.leads_to_slot && !is_on_detour(me) {
        return RouteWaypoint(LAST_LEG, last.point, vec2i(-1));
    }
    if route.field == NO_FIELD || route.goal_node < FIRST_GOAL_NODE {
        return RouteWaypoint(select(LOST, WAITING, route.goal_node == UNSOLVED), vec3f(), vec2i(-1));
    }
    let reduced_radius = REDUCED_RADIUS_SCALE * me.radius;
    let own = own_length_code(me, route.field);
    let turns = recent_turns(me, route);
    let firmness = (1.0 + f32(scramble(me.id) % 16u) / 16.0) * (1.0 + KEPT_GROWTH * turns * turns);
    var allowed = allowed_excess(me, SHORTCUT_EXCESS * (1.0 + SHORTCUT_GROWTH * turns * turns));
    let allowed_if_kept = allowed_excess(me, KEPT_EXCESS * firmness);

    let is_at_end = last.node.x >= 0 && direction_at(route.field, max(last.node, vec2i())) == ROUTE_END;
    let is_chosen = is_at_end || last.status == LAST_LEG;
    let width = select(0.5 * (me.radius + preferred_clearance(me)), reduced_radius, is_chosen);
    let may_go_straight = !route.leads_to_slot && (route.count == 0u || is_at_end);
    if may_go_straight && (is_chosen || zone_excess(me.position, goal) == 0.0) && is_in_sight(me, goal, width, width) {
        if excess_length(me, route.field, own, goal, vec2i(-1)) <= select(allowed, allowed_if_kept, is_chosen) {
            return RouteWaypoint(LAST_LEG, last.point, select(vec2i(-1), last.node, route.count > 0u));
        }
    }

    var start = RouteWaypoint(EN_ROUTE, last.point, last.node);
    var is_kept = last.node.x >= 0 && is_in_sight(me, last.point - me.position, reduced_radius, 0.0);
    if CONGESTION && is_kept {
        let excess = excess_length(me, route.field, own, node_place(last.node) - me.position, last.node);
        is_kept = excess <= allowed_if_kept && is_entry(route.field, last.node);
        allowed = max(allowed, select(0.0, excess + me.radius, is_kept));
    }
    if !is_kept {
        let entry = entry_node(route.field, me.position, reduced_radius, route.spacing);
        if entry.x < 0 {
            return RouteWaypoint(LOST, vec3f(), entry);
        }
        start = RouteWaypoint(EN_ROUTE, node_place(entry), entry);
    }
    var waypoint = advance_waypoint(me, route.field, start, own, allowed);
    if direction_at(route.field, waypoint.node) != ROUTE_END {
        return waypoint;
    }
    let is_there = distance(waypoint.point, me.position) < route_grid[0].cell_size;
    if route.options.or_nearest && !route.leads_to_slot {
        let stop = nearest_stop(me, waypoint.node, to_goal(me, route, aim, waypoint.node));
        if is_there || is_in_sight(me, stop - me.position, reduced_radius, 0.0) {
            return RouteWaypoint(NEAREST_LEG, stop, waypoint.node);
        }
    }
    waypoint.status = select(EN_ROUTE, LAST_LEG, is_there);
    return waypoint;
}

// Moves the offset to a goal out from the walls until the body fits there.
fn with_room_to_stop(me: Me, goal: vec3f) -> vec3f {
    let clearance = STOPPING_CLEARANCE * me.radius;
    var offset = goal;
    for (var pushes = 0; pushes < 4 && length(goal) < 8.0 * me.radius; pushes++) {
        // A goal on a face is looked at from the agent's side.
        let back = limited(-offset, 0.05 * me.radius);
        let near = nearest_surface(me.position + offset + back, clearance + length(back));
        let push = clearance - near.distance + dot(back, near.normal);
        if is_zero(near.normal) || push <= 0.005 * me.radius {
            break;
        }
        offset += near.normal * push;
    }
    return offset;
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

// The offset that an agent heads for; zero if it waits.
fn headed_for(me: Me, route: Route, aim: Target, waypoint: RouteWaypoint) -> vec3f {
    if waypoint.status == LAST_LEG {
        return to_goal(me, route, aim, waypoint.node);
    }
    return select(vec3f(), waypoint.point - me.position, waypoint.status == EN_ROUTE || waypoint.status == NEAREST_LEG);
}

// Raises an event for an agent that has no route. `aim` is not used by a route that has exits. With
// no route to its squad, a member heads for its slot as any behaviour would.
fn next_waypoint(me: Me, route: Route, aim: Target) -> RouteLeg {
    heeds_ledges = true;
    let leg = next_leg(me, route, aim);
    heeds_ledges = false;
    return leg;
}

fn next_leg(me: Me, route: Route, aim: Target) -> RouteLeg {
    if route_grid[0].nodes == 0u || (route.leads_to_slot && route.field == NO_FIELD) {
        return RouteLeg(LAST_LEG, select(aim.offset, to_nearest_exit(route, me.position), route.count > 0u));
    }
    let stored = recall(me, route.options.waypoint_field);
    let progress = recall(me, route.options.progress_field);
    let field_key = vec2f(f32(route.field), f32(route.goal_node));
    let was_lost = u32(progress.w) % 2u;
    let is_same_layout = u32(progress.w) / 2u == route.obstacle_layout;
    let is_current = all(progress.yz == field_key) && is_same_layout;
    // With congestion, lengths show whether the waypoint still serves a goal that has moved.
    let has_node = is_current || (CONGESTION && is_same_layout && progress.y == field_key.x && progress.z >= f32(FIRST_GOAL_NODE));
    var waypoint = RouteWaypoint(progress.x, vec3f(stored.xy, 0.0), select(vec2i(-1), vec2i(stored.zw), has_node));
    let update_distance = route_grid[0].cell_size + length(me.velocity) * world.dt * f32(STEPS_BETWEEN_WAYPOINT_UPDATES + held_steps - 1u);
    let is_close = waypoint.status == EN_ROUTE && distance(waypoint.point, me.position) < update_distance;
    if !is_current || is_close || me.step % STEPS_BETWEEN_WAYPOINT_UPDATES < held_steps {
        let last = waypoint;
        // A goal that has moved may now lie beyond slow ground.
        waypoint.status = select(last.status, WAITING, ROUTE_ZONES && !is_current);
        waypoint = choose_waypoint(me, route, aim, waypoint);
        if CONGESTION {
            count_turn(me, route, has_node, headed_for(me, route, aim, last), headed_for(me, route, aim, waypoint));
        }
        if waypoint.status == LOST && progress.x != LOST {
            raise(EVENT_UNREACHABLE, me.id, me.position);
            atomicAdd(&status.unreachable, 1u - was_lost);
        }
        remember(me, route.options.waypoint_field, vec4f(waypoint.point.xy, vec2f(waypoint.node)));
        remember(me, route.options.progress_field, vec4f(waypoint.status, field_key, f32(2u * route.obstacle_layout + max(was_lost, u32(waypoint.status == LOST)))));
    }
    if route.leads_to_slot && waypoint.status != EN_ROUTE {
        return RouteLeg(LAST_LEG, aim.offset);
    }
    let offset = headed_for(me, route, aim, waypoint);
    if waypoint.status == LAST_LEG {
        return RouteLeg(LAST_LEG, with_room_to_stop(me, offset));
    }
    return RouteLeg(select(waypoint.status, LAST_LEG, waypoint.status == NEAREST_LEG), offset);
}
