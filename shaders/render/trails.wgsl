// The pieces of the agents' trails, fading with age.
#import render/stroke render/trail_clock

const TRAIL_OPACITY = 0.45;
const TRAIL_HALF_WIDTH = 0.6;

struct Piece {
    @location(0) start: vec3f,
    @location(1) step: u32,
    @location(2) end: vec3f,
    @location(3) root_of_color: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, piece: Piece) -> Stroke {
    let life_left = saturate(1.0 - f32(trail_clock.now - piece.step) / trail_clock.lifetime);
    let color = piece.root_of_color * piece.root_of_color * vec4f(1.0, 1.0, 1.0, TRAIL_OPACITY * life_left * life_left);
    return stroke_corner(corner, piece.start, piece.end, 0.0, TRAIL_HALF_WIDTH, STROKE_LINE, color);
}
