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
// slide.
fn cast_at_piece(ray: Ray, piece: ObstaclePiece, skin: f32, best: Hit) -> Hit {
    var travelled = 0.0;
    for (var advances = 1; travelled < best.distance; advances++) {
        let surface = closest(piece, ray.direction * travelled);
        let gap = surface.distance - ray.radius;
        let closing = -dot(surface.normal, ray.direction);
        if gap - closing * (ray.length - travelled) >= 0.5 * skin || (!ray.strict && closing <= 1e-4) {
            break;
        }
        if gap <= 1.25 * skin || advances == MAX_ADVANCES || !spend_on_search() {
            return Hit(travelled, surface.normal, select(0.0, skin - gap, gap < 0.75 * skin));
        }
        travelled += (gap - skin) / closing;
    }
    return best;
}

fn cast_ray(ray: Ray) -> Hit {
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
            best = cast_at_piece(ray, search.piece, skin, best);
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
