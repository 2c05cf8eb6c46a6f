#import pipeline/course obstacles/cast

// Routes are clear for this share of the body's radius, and the constraint must accept them.
const BODY_SHARE = 0.98;

struct ObstacleConstraint {
    time_horizon: f32,
    margin: f32,
}

// The piece that a body at `place` touches with this normal, measured from there.
fn piece_touched(place: vec3f, normal: vec3f, reach: f32) -> ObstaclePiece {
    var touched: ObstaclePiece;
    var least = FAR;
    var search = search_around(place, reach);
    while next_piece(&search) {
        let surface = closest(search.piece, vec3f());
        let mismatch = surface.distance + reach * distance(surface.normal, normal);
        if mismatch < least {
            least = mismatch;
            touched = search.piece;
        }
    }
    return touched;
}

// The line that clears every corner of a piece.
fn tangent_past_piece(direction: vec3f, axis: vec3f, piece: ObstaclePiece, room: f32) -> Tangent {
    var widest = Tangent(direction, 0.0, -FAR);
    let is_box = piece.kind == PIECE_BOX;
    let corners = select(2u, select(4u, 8u, VOLUME), is_box);
    for (var corner = 0u; corner < corners; corner++) {
        let bits = select(vec3u(1u), vec3u(1u, 2u, 4u), is_box);
        let point = select(piece.a, piece.b, (vec3u(corner) & bits) != vec3u());
        let line = tangent_past_point(direction, axis, point, piece.radius + room);
        if line.turn > widest.turn {
            widest = line;
        }
    }
    return widest;
}

// `piece` is measured from the start of the leg.
fn detour_around_piece(me: Me, attempt: Attempt, leg: CourseLeg, piece: ObstaclePiece, margin: f32) -> Detour {
    // A segment has no top or bottom, so the way round it is level.
    let space = vec3f(1.0, 1.0, f32(piece.kind == PIECE_BOX));
    var axis = select(attempt.axis, attempt.kept_axis, is_zero(attempt.axis));
    if is_zero(axis) {
        axis = axis_away_from(0.5 * (piece.a + piece.b) * space, unit(leg.direction * space));
    }
    if piece.kind != PIECE_BOX {
        axis = UP * select(-1.0, 1.0, axis.z > 0.0);
    }
    let room = me.radius + margin;
    var line = tangent_past_piece(leg.direction, axis, piece, room);
    // In a gap too narrow for the margin, take the middle.
    let other = nearest_surface(me.position + leg.start + line.direction * line.length, room);
    let slack = margin + other.distance - me.radius;
    if dot(other.normal, cross(axis, line.direction)) < -0.5 && slack > 0.0 {
        line = tangent_past_piece(leg.direction, axis, piece, me.radius + 0.5 * slack);
    }
    return Detour(true, true, leg.start + line.direction * max(line.length, room), axis, line.turn);
}

fn obstacle_constraint(me: Me, p: ObstacleConstraint, goal: PipelineGoal, attempt: Attempt, course: Course) -> Detour {
    let margin = select(max(me.radius, 0.05), p.margin, is_given(p.margin));
    // During a detour the agent looks further, or backing off would make the course seem clear.
    var remaining = attempt.speed * p.time_horizon * select(4.0, 1.0, is_zero(attempt.kept_axis));
    for (var index = 0u; index <= course.chords && remaining > 0.0; index++) {
        let leg = course_leg(course, index);
        let start = me.position + leg.start;
        let hit = cast_ray(Ray(start, leg.direction, min(leg.length, remaining), BODY_SHARE * me.radius, false));
        if !is_zero(hit.normal) {
            let travelled = leg.direction * hit.distance;
            var piece = piece_touched(start + travelled, hit.normal, me.radius + margin);
            piece.a += travelled;
            piece.b += travelled;
            // No detour reaches a goal inside the piece.
            if goal.has_position && closest(piece, goal.offset - leg.start).distance < BODY_SHARE * me.radius {
                break;
            }
            return detour_around_piece(me, attempt, leg, piece, margin);
        }
        remaining -= leg.length;
    }
    return Detour();
}
