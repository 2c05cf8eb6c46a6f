// The next point to head for: the furthest along an agent's route that it can go straight to.
#import routes/route routes/entry shared/events

// No field is ready yet.
const WAITING = 0.0;
const EN_ROUTE = 1.0;
// The waypoint is the goal itself.
const LAST_LEG = 2.0;
// There is no route.
const LOST = 3.0;

const STEPS_BETWEEN_LOOKS = 4u;
const TRIALS_IN_A_LOOK = 12;
const LONGEST_STRIDE = 256u;
// A way that was once found clear is kept while this share of the body fits.
const SLIM = 0.98;

struct RouteLeg {
    standing: f32,
    offset: vec3f,
}

struct Sighting {
    standing: f32,
    point: vec3f,
    // Negative while the goal is headed for without the field.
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

// The clearance that an agent likes to have.
fn wide_berth(me: Me) -> f32 {
    return me.radius + max(me.radius, 0.25 * route_grid[0].cell_size);
}

// A node moved out from the nearest wall, at most to the middle of a passage; w is its clearance.
fn berth(me: Me, node: vec2i) -> vec4f {
    let wide = wide_berth(me);
    let place = node_place(node);
    let near = nearest_surface(place, wide);
    if is_zero(near.normal) {
        return vec4f(place, wide);
    }
    let push = wide - near.distance;
    let far = nearest_surface(place + near.normal * push, wide).distance;
    let shift = clamp(0.5 * (push + far - near.distance), 0.0, push);
    let moved = clamp(place + near.normal * shift, node_place(vec2i()), node_place(route_grid[0].last));
    if far > 0.99 * wide {
        return vec4f(moved, far);
    }
    // In an inner corner the move gains nothing.
    let room = nearest_surface(moved, wide).distance;
    return select(vec4f(place, near.distance), vec4f(moved, room), room > near.distance + 0.01 * wide);
}

fn is_in_sight(me: Me, offset: vec3f, radius: f32, spare: f32) -> bool {
    return length(offset) < route_grid[0].horizon && is_way_clear(me.position, offset, radius, spare);
}

// Moves a sighting on down the field, in strides that double until one fails and then halve.
fn look_further(me: Me, field: u32, start: Sighting) -> Sighting {
    var best = start;
    var stride = 1u;
    var growing = true;
    let is_reached = distance(start.point, me.position) < 0.25 * route_grid[0].cell_size;
    for (var trial = 0; trial < TRIALS_IN_A_LOOK && stride > 0u; trial++) {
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
        let next = berth(me, node);
        if is_in_sight(me, next.xyz - me.position, 0.5 * (me.radius + next.w), 0.0) {
            best = Sighting(EN_ROUTE, next.xyz, node);
        } else if is_reached && trial == 0 {
            // The link to the next node is known to be open.
            best = Sighting(EN_ROUTE, node_place(node), node);
        } else {
            growing = false;
        }
        stride = select(stride / 2u, min(2u * stride, LONGEST_STRIDE), growing);
    }
    return best;
}

// `goal` is the way to the goal, and `last` what the agent saw before.
fn look(me: Me, route: Route, goal: vec3f, last: Sighting) -> Sighting {
    if route.field == NO_FIELD || route.goal_node < FIRST_GOAL_NODE {
        return Sighting(select(LOST, WAITING, route.goal_node == UNSOLVED), vec3f(), vec2i(-1));
    }
    let slim = SLIM * me.radius;
    let is_at_end = last.node.x >= 0 && direction_at(route.field, max(last.node, vec2i())) == ROUTE_END;
    let width = select(0.5 * (me.radius + wide_berth(me)), slim, is_at_end || last.standing == LAST_LEG);
    if (route.count == 0u || is_at_end) && is_in_sight(me, goal, width, width) {
        return Sighting(LAST_LEG, last.point, select(vec2i(-1), last.node, route.count > 0u));
    }
    var start = Sighting(EN_ROUTE, last.point, last.node);
    if last.node.x < 0 || !is_in_sight(me, last.point - me.position, slim, 0.0) {
        start.node = entry_node(route.field, me.position, slim, route.spacing);
        if start.node.x < 0 {
            return Sighting(LOST, vec3f(), start.node);
        }
        start.point = node_place(start.node);
    }
    var seen = look_further(me, route.field, start);
    if direction_at(route.field, seen.node) == ROUTE_END && distance(seen.point, me.position) < route_grid[0].cell_size {
        seen.standing = LAST_LEG;
    }
    return seen;
}

// The way to the goal that does not cross a seam. Of exits, it is the one beside `node`.
fn to_goal(me: Me, route: Route, aim: Target, node: vec2i) -> vec3f {
    if route.count > 0u {
        let place = node_place(node);
        return place - me.position + to_nearest_exit(route, place);
    }
    return select(aim.offset, wrapped(me.position + aim.offset) - me.position, EDGES == WRAP);
}

// Reports an agent that has no route. `aim` is not used by a route that has exits.
fn next_waypoint(me: Me, route: Route, aim: Target) -> RouteLeg {
    if route_grid[0].nodes == 0u {
        return RouteLeg(LAST_LEG, select(aim.offset, to_nearest_exit(route, me.position), route.count > 0u));
    }
    let mark = recall(me, route.memory.waypoint_field);
    let note = recall(me, route.memory.progress_field);
    let source = vec2f(f32(route.field), f32(route.goal_node));
    let is_current = all(note.yz == source);
    var seen = Sighting(note.x, vec3f(mark.xy, 0.0), select(vec2i(-1), vec2i(mark.zw), is_current));
    let soon = route_grid[0].cell_size + length(me.velocity) * world.dt * f32(STEPS_BETWEEN_LOOKS);
    let is_close = seen.standing == EN_ROUTE && distance(seen.point, me.position) < soon;
    if !is_current || is_close || me.step % STEPS_BETWEEN_LOOKS == 0u {
        seen = look(me, route, to_goal(me, route, aim, seen.node), seen);
        if seen.standing == LOST && note.x != LOST {
            raise(EVENT_UNREACHABLE, me.id, me.position);
            atomicAdd(&status.unreachable, u32(note.w == 0.0));
        }
        remember(me, route.memory.waypoint_field, vec4f(seen.point.xy, vec2f(seen.node)));
        remember(me, route.memory.progress_field, vec4f(seen.standing, source, max(note.w, f32(seen.standing == LOST))));
    }
    if seen.standing == LAST_LEG {
        return RouteLeg(LAST_LEG, to_goal(me, route, aim, seen.node));
    }
    return RouteLeg(seen.standing, select(vec3f(), seen.point - me.position, seen.standing == EN_ROUTE));
}
