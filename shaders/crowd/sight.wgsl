// Which of the nearest agents a wall hides.
#import avoidance/nearest crowd/state obstacles/search

// Whether the line from the origin to `end` crosses the segment from `a` to `b`.
fn crosses_segment(end: vec2f, a: vec2f, b: vec2f) -> bool {
    return (perp_dot(end, a) * perp_dot(end, b) <= 0.0) & (perp_dot(b - a, a) * perp_dot(b - a, a - end) < 0.0);
}

// A line through a box crosses one of its diagonals.
fn is_behind_piece(end: vec2f, piece: ObstaclePiece) -> bool {
    let is_box = piece.kind == PIECE_BOX;
    let rounding = select(0.0, 0.7 * piece.radius, is_box);
    let low = piece.a.xy - rounding;
    let high = piece.b.xy + rounding;
    return crosses_segment(end, low, high) | (is_box & crosses_segment(end, vec2f(low.x, high.y), vec2f(high.x, low.y)));
}

var<private> neighbour_offsets: array<vec2f, NEIGHBOURS>;

// A bit for each entry of `nearest`.
fn hidden_neighbours(me: Me) -> u32 {
    var low = vec2f();
    var high = vec2f();
    var is_anyone_near = false;
    #unroll
    for (var at = 0u; at < NEIGHBOURS; at++) {
        neighbour_offsets[at] = offset_between(me.position, position_of(motion_at(nearest[at].index))).xy;
        low = min(low, neighbour_offsets[at]);
        high = max(high, neighbour_offsets[at]);
        is_anyone_near |= nearest[at].index != me.index;
    }
    var hidden = 0u;
    if is_anyone_near {
        var search = search_pieces(me.position, vec3f(low, 0.0), vec3f(high, 0.0));
        while next_piece(&search) {
            #unroll
            for (var at = 0u; at < NEIGHBOURS; at++) {
                hidden |= u32(is_behind_piece(neighbour_offsets[at], search.piece)) << at;
            }
        }
    }
    return hidden;
}
