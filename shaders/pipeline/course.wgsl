// The path that a motor would take to a point, and the tangents that detours follow. Everything is
// measured from the agent.
#import pipeline/goal shared/swerve

// A turn is examined as this many chords.
const CHORDS = 4u;

// A turn, which may be empty, and then a straight line.
struct Course {
    end: vec3f,
    // From the agent to the centre of the turning circle.
    pivot: vec3f,
    // The angle of one chord, and the number of chords.
    sweep: f32,
    chords: u32,
}

struct CourseLeg {
    start: vec3f,
    direction: vec3f,
    length: f32,
}

// The search for a clear course.
struct Attempt {
    // The point to try, and the speed at which the agent would go there.
    offset: vec3f,
    speed: f32,
    steps: u32,
    is_clear: bool,
    // Detours all turn about this axis, so that two obstructions cannot deflect the course back and
    // forth.
    axis: vec3f,
    // The axis of the last step's detour round an obstacle.
    kept_axis: vec3f,
    met_obstacle: bool,
    turned: f32,
    max_turn: f32,
    is_second_side: bool,
}

// The point that a constraint suggests in place of a course's end.
struct Detour {
    needed: bool,
    is_for_obstacle: bool,
    offset: vec3f,
    axis: vec3f,
    turn: f32,
}

// A point inside the turning circle is reached by reversing, which is treated as a straight line.
fn propose(me: Me, end: vec3f, turning_radius: f32) -> Course {
    let ahead = dot(end, me.forward);
    let aside = dot(end, me.left);
    let straight_squared = ahead * ahead + abs(aside) * (abs(aside) - 2.0 * turning_radius);
    if turning_radius == 0.0 || straight_squared <= 0.0 || abs(aside) <= 1e-3 * ahead {
        return Course(end, vec3f(), 0.0, 0u);
    }
    let straight = sqrt(straight_squared);
    let outward = abs(aside) - turning_radius;
    let angle = bearing(vec3f(ahead * straight - outward * turning_radius, outward * straight + ahead * turning_radius, 0.0));
    let side = select(-1.0, 1.0, aside >= 0.0);
    let turn = select(max(angle, 0.0), angle + TAU, angle < 0.0 && ahead < 0.0);
    return Course(end, me.left * side * turning_radius, side * turn / f32(CHORDS), CHORDS);
}

fn course_corner(course: Course, index: u32) -> vec3f {
    if index == 0u || index > course.chords {
        return select(course.end, vec3f(), index == 0u);
    }
    let turn = heading(course.sweep * f32(index));
    return course.pivot * (1.0 - turn.x) - cross(UP, course.pivot) * turn.y;
}

fn course_leg(course: Course, index: u32) -> CourseLeg {
    let start = course_corner(course, index);
    let span = course_corner(course, index + 1u) - start;
    return CourseLeg(start, unit(span), length(span));
}

// The axis about which `direction` turns away from `center`; to the right if that is dead ahead.
fn axis_away_from(center: vec3f, direction: vec3f) -> vec3f {
    let away = across(-center, direction);
    let is_dead_ahead = dot(away, away) <= 1e-6 * dot(center, center);
    return unit(cross(direction, select(unit(away), -level_left_of(direction), is_dead_ahead)));
}

// A line that passes a point at a distance, on the side to which an axis turns.
struct Tangent {
    direction: vec3f,
    // To the point of closest approach.
    length: f32,
    // The angle from the direction that the tangent replaces.
    turn: f32,
}

fn tangent_past_point(direction: vec3f, axis: vec3f, point: vec3f, clearance: f32) -> Tangent {
    let forward = unit_or(across(direction, axis), level_left_of(axis));
    let flat = across(point, axis);
    let toward = unit_or(flat, forward);
    let along = sqrt(max(dot(flat, flat) - clearance * clearance, 0.0));
    // If the point is already within the clearance, the line leads a little outward.
    let swing = unit(vec3f(along - max(clearance - length(flat), 0.0), clearance, 0.0));
    let turn = bearing(vec3f(dot(toward, forward), dot(toward, cross(axis, forward)), 0.0)) + bearing(swing);
    let level = toward * swing.x + cross(axis, toward) * swing.y;
    return Tangent(unit(level + axis * dot(direction, axis)), along, turn);
}
