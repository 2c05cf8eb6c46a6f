// Between angles and vectors, to a few rounding errors on any GPU. WGSL lets `sin` and `cos` be off
// by 2^-11 and `atan2` by 4,096 units in the last place, so these are Taylor series instead. Custom
// behaviours get this file too: it stands alone, and every name that it declares is public.

// The unit vector at an angle: its cosine, its sine and 0.
fn heading(angle: f32) -> vec3f {
    let quarters = round(angle * 0.636619772);
    // π/2 is taken off in two parts, and the first product is exact.
    let x = clamp((angle - quarters * 1.5703125) - quarters * 4.83826795e-4, -0.8, 0.8);
    let square = x * x;
    let sine = x - x * square * (1.0 / 6.0 - square * (1.0 / 120.0 - square * (1.0 / 5040.0 - square * (1.0 / 362880.0))));
    let cosine = 1.0 - square * (0.5 - square * (1.0 / 24.0 - square * (1.0 / 720.0 - square * (1.0 / 40320.0))));
    let quadrant = i32(quarters);
    let turned = select(vec2f(cosine, sine), vec2f(-sine, cosine), (quadrant & 1) != 0);
    return vec3f(select(turned, -turned, (quadrant & 2) != 0), 0.0);
}

// The angle of a vector seen from above, from −π to π; 0 for the zero vector.
fn bearing(vector: vec3f) -> f32 {
    let size = abs(vector.xy);
    let small = min(size.x, size.y);
    let large = max(size.x, size.y);
    // Past π/8 the angle is measured from the diagonal, which keeps the series short.
    let from_diagonal = small > 0.414213562 * large;
    let x = select(small, small - large, from_diagonal) / max(select(large, small + large, from_diagonal), 1e-37);
    let square = x * x;
    let tail = 1.0 / 9.0 - square * (1.0 / 11.0 - square * (1.0 / 13.0 - square * (1.0 / 15.0)));
    let series = x - x * square * (1.0 / 3.0 - square * (1.0 / 5.0 - square * (1.0 / 7.0 - square * tail)));
    let in_octant = series + select(0.0, 0.785398163, from_diagonal);
    let in_quadrant = select(in_octant, 1.57079633 - in_octant, size.y > size.x);
    let in_half = select(in_quadrant, 3.14159265 - in_quadrant, vector.x < 0.0);
    return select(in_half, -in_half, vector.y < 0.0);
}
