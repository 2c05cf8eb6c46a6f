// A rectangle on the floor, for an overlay to colour.
#import render/lens shared/world

struct FloorQuad {
    @builtin(position) clip: vec4f,
    // From the low corner.
    @location(0) place: vec2f,
}

fn floor_quad_corner(index: u32, low: vec2f, size: vec2f) -> FloorQuad {
    var place = (square_corner(index) * 0.5 + 0.5) * size;
    if !VOLUME {
        // Cut to the picture, so that the corners stay precise at any zoom.
        place = clamp(lens.eye.xy - low + square_corner(index) * lens.size / (2.0 * lens.scale), vec2f(), size);
    }
    return FloorQuad(project(vec3f(low + place, world.origin.z)), place);
}

// Three colours spread from 0 to 1.
fn ramp(low: vec3f, middle: vec3f, high: vec3f, along: f32) -> vec3f {
    return mix(mix(low, middle, saturate(2.0 * along)), high, saturate(2.0 * along - 1.0));
}
