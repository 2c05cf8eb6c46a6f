// Platforms as blocks and pits, seen a little from the south.
#import render/lens

struct Block {
    @builtin(position) clip: vec4f,
    @location(0) point: vec2f,
    @location(1) @interpolate(flat, either) corners: vec4f,
    @location(2) @interpolate(flat, either) height: f32,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, @location(0) corners: vec4f, @location(1) height: f32) -> Block {
    let side = square_corner(corner);
    let top = corners.zw + vec2f(0.0, max(height, 0.0) * LIFT);
    let point = select(corners.xy, top, side > vec2f()) + side / lens.scale;
    return Block(project(vec3f(point, 0.0)), point, corners, height);
}

// In pixels; negative outside.
fn depth_inside(point: vec2f, low: vec2f, high: vec2f) -> f32 {
    let room = min(point - low, high - point);
    return min(room.x, room.y) * lens.scale;
}

@fragment
fn fragment(block: Block) -> @location(0) vec4f {
    let shift = vec2f(0.0, block.height * LIFT);
    let whole = depth_inside(block.point, block.corners.xy, block.corners.zw + max(shift, vec2f()));
    let surface = depth_inside(block.point, block.corners.xy + shift, block.corners.zw + shift);
    let brightness = select(0.05, 1.3 + 2.2 * block.height / (abs(block.height) + 2.0), block.height >= 0.0);
    let base_color = vec3f(0.016, 0.025, 0.048);
    let color = mix(base_color * 0.7, base_color * brightness, saturate(surface + 0.5));
    let rim = saturate(1.2 - abs(select(whole, surface, block.height >= 0.0) - 0.6));
    return output_color(mix(color, base_color * 7.0, rim), saturate(whole + 0.5));
}
