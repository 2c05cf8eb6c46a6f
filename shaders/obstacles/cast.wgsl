// How far a ball can go in a straight line.
#import obstacles/search

const MAX_ADVANCES = 10;

struct Ray {
    start: vec3f,
    direction: vec3f,
    length: f32,
    radius: f32,
    // Whether a surface that the ball is already too near counts even when it is not approached.
    strict: bool,
}

struct Hit {
    // How far the way is clear.
    distance: f32,
    // Zero if nothing was met: the whole way is clear, or the search was cut short.
    normal: vec3f,
    // How far out along the normal the ball must move to be a skin's width from the surface again.
    lift: f32,
}

// A convex piece lies wholly behind the plane at its nearest point, so the ball can always advance
// to that plane. The ball stops a skin's width away, but may pass at half that width, which lets it
// slide. A body may overhang a ledge, and is not moved back from it.
fn cast_at_piece(ray: Ray, piece: ObstaclePiece, is_ledge: bool, skin: f32, best: Hit) -> Hit {
    var travelled = 0.0;
    for (var advances = 1; travelled < best.distance; advances++) {
        let surface = closest(piece, ray.direction * travelled);
        let gap = surface.distance - ray.radius;
        let closing = -dot(surface.normal, ray.direction);
        if gap - closing * (ray.length - travelled) >= 0.5 * skin || ((is_ledge || !ray.strict) && closing <= 1e-4) {
            break;
        }
        if gap <= 1.25 * skin || advances == MAX_ADVANCES || !spend_on_search() {
            return Hit(travelled, surface.normal, select(0.0, skin - gap, gap < 0.75 * skin && !(is_ledge && gap < 0.0)));
        }
        travelled += (gap - skin) / closing;
    }
    return best;
}

// The same for a shot in a plane, which meets the piece only where it is below the piece's top.
// `climb` is the shot's z at the start, and its rise in each unit of the ray's length.
fn cast_below_top(ray: Ray, search: PieceSearch, climb: vec2f, skin: f32, best: Hit) -> Hit {
    let room = search.top - climb.x;
    var first = 0.0;
    var last = best.distance;
    if room < 0.0 && climb.y * last >= room {
        return best;
    } else if room < 0.0 {
        first = room / climb.y;
    } else if climb.y * last > room {
        last = room / climb.y;
    }
    let shift = ray.direction * first;
    let piece = ObstaclePiece(search.piece.a - shift, search.piece.radius, search.piece.b - shift, search.piece.kind);
    if first > 0.0 && closest(piece, vec3f()).distance <= 0.0 {
        return Hit(first, UP, 0.0);
    }
    let hit = cast_at_piece(Ray(ray.start, ray.direction, last - first, 0.0, false), piece, false, skin, Hit(last - first, vec3f(), 0.0));
    if is_zero(hit.normal) {
        return best;
    }
    return Hit(first + hit.distance, hit.normal, 0.0);
}

fn cast_ray(ray: Ray) -> Hit {
    return cast_over(ray, false, vec2f());
}

// Whether a point can go `offset` from `start`, or to a surface just there.
fn is_line_clear(start: vec3f, offset: vec3f) -> bool {
    let travel = max(length(offset) - 4.0 * skin_at(start, 0.0, length(offset)), 0.0);
    return cast_ray(Ray(start, unit(offset), travel, 0.0, false)).distance >= travel;
}

// The fraction of its `travel` after which a shot meets an obstacle; above 1 if it meets none.
fn cast_shot(start: vec3f, travel: vec3f) -> f32 {
    let ray = Ray(in_space(start), unit(in_space(travel)), length(in_space(travel)), 0.0, false);
    let clear = cast_over(ray, LOW_PIECES, vec2f(start.z, travel.z / max(ray.length, 1e-9))).distance;
    return select(2.0, clear / max(ray.length, 1e-20), clear < ray.length);
}

fn cast_over(ray: Ray, can_pass_over: bool, climb: vec2f) -> Hit {
    let skin = skin_at(ray.start, ray.radius, ray.length);
    let reach = ray.radius + 2.0 * skin;
    var best = Hit(ray.length, vec3f(), 0.0);
    var cleared = 0.0;
    while cleared < best.distance {
        let near = ray.direction * cleared;
        var stride = obstacle_grid[0].stride;
        if EDGES != WRAP {
            // Outside the grid there are no more cells to tell apart.
            let place = ray.start + near - obstacle_grid[0].origin;
            stride = max(stride, length(in_space(place - clamp(place, vec3f(), obstacle_grid[0].extent))));
        }
        let next = min(cleared + stride, ray.length);
        let far = ray.direction * next;
        var search = search_pieces(ray.start, min(near, far) - reach, max(near, far) + reach);
        while next_piece(&search) {
            if LOW_PIECES && can_pass_over {
                best = cast_below_top(ray, search, climb, skin, best);
            } else {
                best = cast_at_piece(ray, search.piece, PIECE_TRAITS && search.top < 0.0, skin, best);
            }
        }
        if !search.complete {
            return Hit(min(cleared, best.distance), vec3f(), 0.0);
        }
        cleared = next;
    }
    if cleared < best.distance {
        return Hit(cleared, vec3f(), 0.0);
    }
    return best;
}
