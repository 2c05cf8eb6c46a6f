// After the obstacles, the world or the agents' sizes have changed: whoever is now in something
// solid moves to a free place nearby.
#import control/edited obstacles/search

const MOST_PUSHES = 6;
const RINGS = 64;
const RING_GROWTH = 1.25;
const DIRECTIONS = 16;
const HALVINGS = 10;
const GOLDEN_ANGLE = 2.3999632;

// In the first x, whether routes have changed. Then for each polygon: its number of corners in x,
// the low and high corners of a box round it, and its corners. A zero ends them.
#bind var<storage, read> outlines: array<vec2f>;
// The map's width and height, or zeros, and then a bit for each cell.
#bind var<storage, read> solid_cells: array<u32>;

fn in_the_world(point: vec3f) -> vec3f {
    if EDGES == BOUNCE {
        return in_space(clamp(point, world.origin, world.origin + world.size));
    }
    return in_space(select(point, wrapped(point), EDGES == WRAP));
}

// Polygons and the walls of a map are hollow: only their edges are pieces.
fn is_enclosed(point: vec3f) -> bool {
    var inside = false;
    for (var at = 1u; outlines[at].x > 0.0 && !inside; at += 3u + u32(outlines[at].x)) {
        let is_near = all(point.xy > outlines[at + 1u]) && all(point.xy < outlines[at + 2u]);
        let corners = select(0u, u32(outlines[at].x), is_near);
        for (var corner = 0u; corner < corners; corner++) {
            let a = outlines[at + 3u + corner] - point.xy;
            let b = outlines[at + 3u + (corner + 1u) % corners] - point.xy;
            let crosses = (a.y > 0.0) != (b.y > 0.0) && (a.x * b.y > a.y * b.x) == (b.y > a.y);
            inside = inside != crosses;
        }
    }
    let size = vec2u(solid_cells[0], solid_cells[1]);
    if size.x == 0u || inside {
        return inside;
    }
    let cell = floor((point - world.origin).xy);
    if any(cell < vec2f()) || any(cell >= vec2f(size)) {
        return true;
    }
    let number = u32(cell.y) * size.x + u32(cell.x);
    return ((solid_cells[2u + number / 32u] >> (number % 32u)) & 1u) != 0u;
}

fn surface_near(point: vec3f, reach: f32) -> Surface {
    search_budget = 8192;
    return nearest_surface(point, reach);
}

// Whether the body has so many skins of room.
fn fits(me: Me, point: vec3f, skins: f32) -> bool {
    let reach = me.radius + skins * skin_at(point, me.radius, 0.0);
    return surface_near(point, max(reach, 0.0)).distance >= reach && !is_enclosed(point);
}

// Straight out of one piece after another, which is the shortest way wherever it works.
fn pushed_out(me: Me, start: vec3f) -> vec3f {
    var point = start;
    for (var push = 0; push < MOST_PUSHES; push++) {
        let skin = skin_at(point, me.radius, 0.0);
        let surface = surface_near(point, me.radius + skin);
        if is_zero(surface.normal) {
            break;
        }
        point = in_the_world(point + surface.normal * (me.radius + 2.0 * skin - surface.distance));
    }
    return point;
}

// Looks in widening rings, and then back along the way found. With no room anywhere, it stays.
fn searched_out(me: Me, start: vec3f) -> vec3f {
    var reach = max(0.5 * me.radius, 1e-4 * length(world.size));
    for (var trial = 0; trial < RINGS * DIRECTIONS; trial++) {
        let turn = trial % DIRECTIONS;
        reach *= select(1.0, RING_GROWTH, turn == 0);
        let z = select(0.0, f32(2 * turn + 1) / f32(DIRECTIONS) - 1.0, VOLUME);
        let way = (heading(within_a_turn(f32(trial) * GOLDEN_ANGLE)) * sqrt(1.0 - z * z) + UP * z) * reach;
        if fits(me, in_the_world(start + way), 1.0) {
            var shares = vec2f(0.0, 1.0);
            for (var halving = 0; halving < HALVINGS; halving++) {
                let middle = 0.5 * (shares.x + shares.y);
                let is_free = fits(me, in_the_world(start + way * middle), 1.0);
                shares = select(vec2f(middle, shares.y), vec2f(shares.x, middle), is_free);
            }
            return in_the_world(start + way * shares.y);
        }
    }
    return start;
}

@compute @workgroup_size(WORKGROUP)
fn refit(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if !holds_an_agent(index) {
        return;
    }
    let me = load_me(index);
    let start = in_the_world(me.position);
    var place = start;
    if !fits(me, start, -1.0) {
        place = pushed_out(me, start);
        if !fits(me, place, 0.5) {
            place = searched_out(me, start);
        }
    }
    if any(place != me.position) {
        let out = unit(offset_between(me.position, place));
        motions[index] = make_motion(place, me.velocity - out * min(dot(me.velocity, out), 0.0));
    }
    if outlines[0].x != 0.0 {
        forget_routes(me);
    }
}
