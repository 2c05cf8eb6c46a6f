// The convex parts that every obstacle is made of.
#import shared/world shared/maths

const PIECE_BOX = 0.0;
// A segment of a polygon, whose outside is to its left.
const PIECE_EDGE = 2.0;

// All that lies within `radius` of a box, or of a segment that is extruded along z.
struct ObstaclePiece {
    a: vec3f,
    radius: f32,
    b: vec3f,
    kind: f32,
}

// The part of a piece's surface that is nearest to a point.
struct Surface {
    // Negative inside.
    distance: f32,
    normal: vec3f,
}

fn closest(piece: ObstaclePiece, place: vec3f) -> Surface {
    var away: vec3f;
    var depth: f32;
    var otherwise: vec3f;
    if piece.kind == PIECE_BOX {
        let below = piece.a - place;
        let above = place - piece.b;
        let outward = select(vec3f(1.0), vec3f(-1.0), below > above);
        let beyond = vec3f(max(below, above).xy, select(-FAR, max(below.z, above.z), VOLUME));
        let most = max(beyond.x, max(beyond.y, beyond.z));
        away = max(beyond, vec3f()) * outward;
        depth = max(-most, 0.0);
        otherwise = outward * select(select(UP, UP.xzy, beyond.y == most), UP.zxy, beyond.x == most);
    } else {
        // In the segment's own frame the normal stays exact however near the point is.
        let along = unit_or(vec3f((piece.b - piece.a).xy, 0.0), vec3f(1.0, 0.0, 0.0)).xy;
        let left = vec2f(-along.y, along.x);
        let from_start = (place - piece.a).xy;
        let past = min(dot(from_start, along), 0.0) + max(dot((place - piece.b).xy, along), 0.0);
        let terms = left * from_start;
        away = vec3f(along * past + left * (terms.x + terms.y), 0.0);
        // The terms cancel beside a long slanted wall, so the wall is thickened by the rounding
        // error.
        depth = 4e-7 * min(abs(terms.x), abs(terms.y));
        otherwise = vec3f(left, 0.0);
    }
    away = in_space(away);
    return Surface(length(away) - depth - piece.radius * (1.0 + 2e-7), in_space(unit_or(away, otherwise)));
}
