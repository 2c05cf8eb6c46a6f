// Vector and angle helpers that never make a NaN.
#import shared/angles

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

// e^−x, for x of 0 or more. `exp` may be a few units in the last place off, even at 0, and a speed
// that is multiplied by it in every step would drift.
fn decay(x: f32) -> f32 {
    if x < 0.25 {
        return 1.0 - x * (1.0 - x * (0.5 - x * (1.0 / 6.0 - x * (1.0 / 24.0 - x * (1.0 / 120.0 - x * (1.0 / 720.0))))));
    }
    return exp(-x);
}

// A product, since the error of a quotient would pick the side of an exact half turn.
fn within_a_turn(angle: f32) -> f32 {
    return clamp(angle - TAU * round(angle * (1.0 / TAU)), -PI, PI);
}
