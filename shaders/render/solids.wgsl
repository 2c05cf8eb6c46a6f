// Obstacles in a volume. One mesh serves all: a sphere whose eight parts move apart to the corners
// of a box. Pillars and walls are drawn from the world's floor to its top.
#import render/obstacle_shading

// Columns in a quarter turn. Each half has as many rows, the last of which closes the end.
const STEPS = 8u;

struct Solid {
    @builtin(position) clip: vec4f,
    @location(0) from_eye: vec3f,
    // Zero where the faces are flat.
    @location(1) normal: vec3f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) a: vec4f, @location(1) b: vec4f) -> Solid {
    let column = index % (4u * STEPS);
    let quarter = f32(column / STEPS);
    let outward = heading((quarter + f32(column % STEPS) / f32(STEPS - 1u)) * PI / 2.0);
    let row = f32(index / (4u * STEPS)) - f32(STEPS) + 0.5;
    let corner = vec3f(sign(heading((quarter + 0.5) * PI / 2.0).xy), sign(row));
    let rise = min((abs(row) - 0.5) / f32(STEPS - 2u), 1.0) * PI / 2.0;

    var middle = 0.5 * (a.xyz + b.xyz);
    var half = 0.5 * (b.xyz - a.xyz);
    var normal = outward * cos(rise) + UP * corner.z * sin(rise);
    var offset = corner * half + normal * a.w;
    if b.w != PIECE_BOX {
        let along = unit_or(half, vec3f(1.0, 0.0, 0.0));
        let frame = mat3x3f(along, cross(UP, along), UP);
        middle.z = world.origin.z + 0.5 * world.size.z;
        offset = frame * (corner * vec3f(length(half), 0.0, 0.5 * world.size.z) + outward * a.w);
        normal = frame * select(outward, UP * corner.z, rise > 0.0);
    }
    if abs(row) > f32(STEPS - 1u) {
        offset = UP * offset.z;
    }
    let place = middle + offset;
    return Solid(project(place), place - lens.eye, normal * f32(a.w > 0.0));
}

@fragment
fn fragment(solid: Solid) -> @location(0) vec4f {
    let face = unit(cross(unit(dpdx(solid.from_eye)), unit(dpdy(solid.from_eye))));
    return lit_obstacle(unit_or(solid.normal, faceForward(face, solid.from_eye, face)), solid.from_eye);
}
