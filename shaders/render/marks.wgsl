// Strokes that are listed in a buffer.
#import render/stroke

struct Mark {
    @location(0) start: vec3f,
    @location(1) end: vec3f,
    @location(2) radius: f32,
    @location(3) pixels: f32,
    @location(4) kind: u32,
    @location(5) color: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, mark: Mark) -> Stroke {
    return stroke_corner(corner, mark.start, mark.end, mark.radius, mark.pixels, mark.kind, mark.color);
}
