#import shared/approach targets/point obstacles/search

struct Hide {
    aim: Target,
    range: f32,
    distance: f32,
    time_to_target: f32,
}

// The spot on the line from the threat through the piece's middle, `room` past all of the piece.
// The piece, the threat and the spot are measured from the agent.
fn spot_behind(piece: ObstaclePiece, threat: vec3f, room: f32) -> vec3f {
    var middle = 0.5 * (piece.a + piece.b);
    let half = 0.5 * (piece.b - piece.a);
    var away = unit_or(middle - threat, vec3f(1.0, 0.0, 0.0));
    var depth = dot(half, abs(away));
    if piece.kind != PIECE_BOX {
        middle.z = 0.0;
        away = unit_or(vec3f((middle - threat).xy, 0.0), vec3f(1.0, 0.0, 0.0));
        depth = abs(dot(half, away));
    }
    return middle + away * (depth + piece.radius + room);
}

fn hide(me: Me, p: Hide) -> Steering {
    if !p.aim.exists {
        return Steering();
    }
    var best = vec3f();
    var nearest = FAR;
    var search = search_around(me.position, p.range);
    while next_piece(&search) {
        let piece = search.piece;
        // Behind a polygon's edge that faces the threat is the polygon itself.
        let exposed = piece.kind == PIECE_EDGE && cross(piece.b - piece.a, p.aim.offset - piece.a).z > 0.0;
        let spot = spot_behind(piece, p.aim.offset, me.radius + p.distance);
        if !exposed && length(spot) < nearest && is_within(search, closest(piece, vec3f()), p.range) {
            best = spot;
            nearest = length(spot);
        }
    }
    if nearest == FAR {
        return head_along(me, -p.aim.offset, MODEL_VELOCITY, p.time_to_target);
    }
    return arrive_at(me, best, vec3f(), Approach(0.1 * me.radius, -FAR, p.time_to_target));
}
