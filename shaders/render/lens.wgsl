// The camera and the picture, as every layer sees them.

struct Lens {
    // In a plane, the point in the middle of the picture.
    eye: vec3f,
    // Pixels for each unit of length; in a volume, at depth 1.
    scale: f32,
    right: vec3f,
    // From the eye to what it looks at.
    focus_depth: f32,
    up: vec3f,
    agent_scale: f32,
    forward: vec3f,
    color_by: u32,
    size: vec2f,
    // 1 if the target does not turn linear light into sRGB by itself.
    encode: u32,
}

#bind var<uniform> lens: Lens;

// The nearest depth that is drawn, as a share of the depth of the focus.
const NEAR = 0.002;
const NIGHT = vec3f(0.0022, 0.0033, 0.0075);
const HAZE = vec3f(0.012, 0.019, 0.042);

// In a plane, height is shown as a shift up the picture by this share of the height.
const LIFT = 0.5;

fn lifted(point: vec3f, z: f32) -> vec3f {
    return point + vec3f(0.0, z * LIFT, 0.0);
}

fn depth_of(point: vec3f) -> f32 {
    return select(1.0, dot(point - lens.eye, lens.forward), VOLUME);
}

// The depth buffer runs from 1 at the eye to 0 at infinity, which suits floats.
fn project(point: vec3f) -> vec4f {
    let offset = point - lens.eye;
    let sideways = vec2f(dot(offset, lens.right), dot(offset, lens.up));
    return vec4f(sideways * lens.scale * 2.0 / lens.size, select(0.0, NEAR * lens.focus_depth, VOLUME), depth_of(point));
}

// Fades a colour toward `HAZE` with depth, from just before the focus.
fn fogged(color: vec3f, depth: f32) -> vec3f {
    return mix(HAZE, color, exp(-2.2 * max(depth / lens.focus_depth - 0.9, 0.0)));
}

// Linear light and its coverage, premultiplied for the target.
fn output_color(color: vec3f, coverage: f32) -> vec4f {
    // The test for black changes no result; it makes the branch vary by pixel. Where a large branch depends
    // on uniforms alone, Mesa 22's software driver recompiles the shader in every frame and never frees it.
    if (lens.encode == 1u) & any(color != vec3f()) {
        let curve = 1.055 * pow(max(color, vec3f(1e-6)), vec3f(1.0 / 2.4)) - 0.055;
        return vec4f(select(curve, color * 12.92, color < vec3f(0.0031308)), 1.0) * coverage;
    }
    return vec4f(color, 1.0) * coverage;
}

// The corners of a square from -1 to 1, as a triangle strip.
fn square_corner(index: u32) -> vec2f {
    return vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
}
