// People, cars and planes seen from above, within the unit circle and facing +x.

const ARROWHEAD = 0u;
const PERSON = 1u;
const CAR = 2u;
const PLANE = 3u;

fn is_among(groups: vec2u, group: u32) -> bool {
    return ((select(groups.x, groups.y, group >= 32u) >> (group & 31u)) & 1u) != 0u;
}

fn figure_of(group: u32) -> u32 {
    return PERSON * u32(is_among(HUMANS, group)) + CAR * u32(is_among(CARS, group)) + PLANE * u32(is_among(FLYERS, group));
}

fn from_stroke(point: vec2f, start: vec2f, end: vec2f, width: f32) -> f32 {
    let along = end - start;
    return length(point - start - along * saturate(dot(point - start, along) / dot(along, along))) - width;
}

fn from_box(point: vec2f, centre: vec2f, half: vec2f, rounding: f32) -> f32 {
    let beyond = abs(point - centre) - half + rounding;
    return length(max(beyond, vec2f())) + min(max(beyond.x, beyond.y), 0.0) - rounding;
}

// The signed distances from a point of the left half to the outline, and to the darker parts.
fn from_figure(figure: u32, point: vec2f) -> vec2f {
    if figure == PERSON {
        let shoulders = from_stroke(point, vec2f(-0.15, 0.0), vec2f(-0.1, 0.62), 0.32);
        let arm = from_stroke(point, vec2f(-0.1, 0.72), vec2f(0.5, 0.6), 0.16);
        let head = length(point - vec2f(0.08, 0.0)) - 0.4;
        return vec2f(min(min(shoulders, arm), head), head + 0.05);
    }
    if figure == CAR {
        let windscreen = from_box(point, vec2f(0.22, 0.0), vec2f(0.15, 0.35), 0.08);
        let rear_window = from_box(point, vec2f(-0.56, 0.0), vec2f(0.07, 0.32), 0.05);
        return vec2f(from_box(point, vec2f(), vec2f(0.93, 0.45), select(0.12, 0.3, point.x > 0.0)), min(windscreen, rear_window));
    }
    let fuselage = from_stroke(point, vec2f(-0.8, 0.0), vec2f(0.84, 0.0), 0.14);
    let wing = from_stroke(point, vec2f(0.25, 0.0), vec2f(-0.12, 0.86), 0.2 - 0.13 * point.y);
    let tail = from_stroke(point, vec2f(-0.7, 0.0), vec2f(-0.84, 0.34), 0.08);
    return vec2f(min(fuselage, min(wing, tail)), from_stroke(point, vec2f(0.55, 0.0), vec2f(0.7, 0.0), 0.08));
}
