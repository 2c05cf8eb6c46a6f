// Walks along the outline that a body's centre makes round the walls of a plane. Places are
// measured from the agent.
#import obstacles/cast shared/me

// The outline keeps this many of the body's radii from the walls, and at least `MIN_CLEARANCE`.
const OUTLINE_RADII = 1.06;
const MIN_CLEARANCE = 0.05;
// A stride ends at a wall that is this share of the clearance away, and so the nearest.
const STRIDE_BALL = 0.96;
// In clearances.
const LONGEST_STRIDE = 64.0;
const MAX_SCOUTED_STRIDES = 64u;
const NO_WAY = 1e30;

// A straight part of the outline.
struct Stride {
    start: vec3f,
    end: vec3f,
    // Zero if no wall is near.
    normal: vec3f,
}

fn outline_clearance(me: Me) -> f32 {
    return max(OUTLINE_RADII * me.radius, MIN_CLEARANCE);
}

// How much of `offset` a ball cannot go from `start`; exactly 0 if the way is clear.
fn blocked_length(me: Me, start: vec3f, offset: vec3f, radius: f32) -> f32 {
    let whole = length(offset);
    let clear = cast_ray(Ray(me.position + start, unit(offset), whole, radius, false)).distance;
    return select(whole - clear, 0.0, clear >= whole);
}

fn is_past_the_edge(me: Me, offset: vec3f) -> bool {
    let place = (me.position + offset - world.origin).xy;
    return EDGES == BOUNCE && (any(place < vec2f()) || any(place > world.size.xy));
}

// The next stride from a place near a wall. `side` is 1 to keep the wall on the left, and −1 to
// keep it on the right.
fn stride_from(me: Me, place: vec3f, side: f32) -> Stride {
    let clearance = outline_clearance(me);
    var nearest = Surface(2.0 * clearance, vec3f());
    var piece: ObstaclePiece;
    var search = search_around(me.position + place, nearest.distance);
    while next_piece(&search) {
        let surface = closest(search.piece, vec3f());
        // Two pieces that share a corner must not be told apart by rounding.
        if surface.distance < nearest.distance - 1e-3 * clearance {
            nearest = surface;
            piece = search.piece;
        }
    }
    let normal = nearest.normal;
    if is_zero(normal) {
        return Stride();
    }
    let along = cross(UP, normal) * side;
    let xs = vec4f(piece.a.x, piece.b.x, piece.a.x, piece.b.x);
    let ys = select(vec4f(piece.a.y, piece.b.y, piece.a.y, piece.b.y), vec4f(piece.a.y, piece.b.y, piece.b.y, piece.a.y), piece.kind == PIECE_BOX);
    let is_on_face = xs * normal.x + ys * normal.y + nearest.distance + piece.radius > vec4f(-0.02 * clearance);
    let ahead = select(vec4f(), xs * along.x + ys * along.y, is_on_face);
    let face = max(max(max(ahead.x, ahead.y), max(ahead.z, ahead.w)), 0.0);
    // Past the face, the stride ends before it has strayed an eighth of the clearance. How far
    // varies, or a gap that barely fits could let a member in and never out.
    let past = 0.5 - 0.1 * f32((me.step ^ (me.step >> 4u)) & 3u);
    let whole = min(face + past * sqrt(clearance * (clearance + piece.radius)), LONGEST_STRIDE * clearance);
    let start = place + normal * (clearance - nearest.distance);
    return Stride(start, start + along * (whole - blocked_length(me, start, along * whole, STRIDE_BALL * clearance)), normal);
}

fn nearest_on_stride(stride: Stride, point: vec3f) -> vec3f {
    let along = unit(stride.end - stride.start);
    return stride.start + along * clamp(dot(point - stride.start, along), 0.0, distance(stride.start, stride.end));
}

// The length of the way from `start` to `goal` on one side, as far as scouting shows it.
fn scout(me: Me, start: vec3f, goal: vec3f, side: f32) -> f32 {
    let clearance = outline_clearance(me);
    var place = start;
    var first: Stride;
    var has_turned = false;
    var walked = 0.0;
    for (var count = 0u; count < MAX_SCOUTED_STRIDES; count++) {
        let stride = stride_from(me, place, side);
        if is_zero(stride.normal) {
            break;
        }
        let exit = nearest_on_stride(stride, goal);
        if dot(goal - exit, stride.normal) > -0.5 * clearance && distance(exit, goal) < distance(start, goal) {
            return walked + distance(stride.start, exit) + distance(exit, goal);
        }
        if count == 0u {
            first = stride;
        }
        let alike = dot(stride.normal, first.normal);
        let is_back = has_turned && alike > 0.5 && distance(nearest_on_stride(stride, first.start), first.start) < 0.5 * clearance;
        if is_back || is_past_the_edge(me, stride.end) {
            return NO_WAY;
        }
        has_turned |= alike < -0.1;
        place = stride.end;
        walked += distance(stride.start, stride.end);
    }
    return walked + distance(place, goal);
}

// The side with the shorter way from `place` on a wall to `goal`; 0 if neither has one.
fn better_side(me: Me, place: vec3f, goal: vec3f) -> f32 {
    var best = 0.0;
    var shortest = NO_WAY;
    for (var side = 1.0; side > -2.0; side -= 2.0) {
        let way = scout(me, place, goal, side);
        // Equal ways are common, and rounding must not choose between them.
        if way < 0.99 * shortest {
            best = side;
            shortest = way;
        }
    }
    return best;
}
