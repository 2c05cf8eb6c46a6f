// A member with no obstacle near itself, its slot and its anchor heads straight for the slot. The
// others are listed for `detour`, which would give the same result for all.
#import obstacles/search shared/work_list

// A member is listed rather than examine more cells or pieces than this.
const MAX_CLEARANCE_WORK = 32;

// Keeps a cast from coming so near a round piece that it runs out of advances.
const CLEARANCE_MARGIN = 1.05;

fn squared_distance_to_segment(point: vec2f, start: vec2f, end: vec2f) -> f32 {
    let span = end - start;
    let away = point - start - span * saturate(dot(point - start, span) / max(dot(span, span), 1e-12));
    return dot(away, away);
}

// Whether the ways to `a` from the agent and from `b` pass wide of a circle round the piece.
fn passes_wide(piece: ObstaclePiece, a: vec2f, b: vec2f, reach: f32) -> bool {
    let middle = 0.5 * (piece.a + piece.b).xy;
    let room = CLEARANCE_MARGIN * (distance(middle, piece.a.xy) + piece.radius + reach);
    return min(squared_distance_to_segment(middle, vec2f(), a), squared_distance_to_segment(middle, b, a)) > room * room;
}

fn is_clear_between(me: Me, a: vec3f, b: vec3f) -> bool {
    let reach = me.radius + 4.0 * skin_at(me.position, me.radius, length(a) + length(b));
    let low = min(min(a, b), vec3f()) - reach;
    let high = max(max(a, b), vec3f()) + reach;
    var search = search_pieces(me.position, low, high);
    let cells = vec3f(search.high - search.low + 1);
    var is_clear = cells.x * cells.y * cells.z <= f32(MAX_CLEARANCE_WORK);
    // Pieces count here whether they are solid or not.
    for (var work = 0; is_clear && next_entry(&search); work++) {
        let piece = search.piece;
        let gaps = max(min(piece.a, piece.b) - high, low - max(piece.a, piece.b));
        is_clear = (work < MAX_CLEARANCE_WORK) & ((max(gaps.x, gaps.y) > piece.radius) | passes_wide(piece, a.xy, b.xy, reach));
    }
    return is_clear;
}

fn lead_to_slot(me: Me, slot: Target, base: vec3f) -> Lead {
    is_deferred = !is_clear_between(me, slot.offset, base);
    if is_deferred {
        add_work(me.index);
    } else {
        remember(me, DETOUR_FIELD, vec4f());
    }
    return Lead(slot, slot.offset);
}
