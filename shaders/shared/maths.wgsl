// Vector and angle helpers that never make a NaN.

const PI = 3.14159265;
const TAU = 6.28318531;
const UP = vec3f(0.0, 0.0, 1.0);
// A squared length at or below this is zero. It is far above the denormals that GPUs flush.
const TINY = 1e-24;
const FAR = 1e30;

// An optional parameter that the scene left out lies below every valid number.
fn is_given(parameter: f32) -> bool {
    return parameter > -1.5e9;
}

fn is_zero(vector: vec3f) -> bool {
    return dot(vector, vector) <= TINY;
}

fn unit(vector: vec3f) -> vec3f {
    let squared = dot(vector, vector);
    return vector * select(0.0, inverseSqrt(max(squared, TINY)), squared > TINY);
}

fn unit_or(vector: vec3f, otherwise: vec3f) -> vec3f {
    return select(unit(vector), otherwise, is_zero(vector));
}

fn limited(vector: vec3f, most: f32) -> vec3f {
    let squared = dot(vector, vector);
    return vector * select(1.0, most * inverseSqrt(max(squared, TINY)), squared > most * most);
}

// The part of a vector at right angles to a unit axis.
fn across(vector: vec3f, axis: vec3f) -> vec3f {
    return vector - axis * dot(vector, axis);
}

fn heading(angle: f32) -> vec3f {
    return vec3f(cos(angle), sin(angle), 0.0);
}

// The angle of a vector seen from above. Some GPUs get atan2 wrong when x is zero.
fn bearing(vector: vec3f) -> f32 {
    let on_y_axis = abs(vector.x) <= 1e-9 * abs(vector.y);
    let angle = atan2(vector.y, select(vector.x, 1.0, on_y_axis));
    return select(angle, sign(vector.y) * PI / 2.0, on_y_axis);
}

fn within_a_turn(angle: f32) -> f32 {
    return clamp(angle - TAU * round(angle / TAU), -PI, PI);
}
