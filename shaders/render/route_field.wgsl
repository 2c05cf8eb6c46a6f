// A route field: the length of the route as a colour, with contour lines.
#import render/floor_quad render/route_hops

// About this many lines lie between the goal and the furthest node.
const CONTOURS = 24.0;

// The words of `HopStatus` in route_lengths.wgsl, whose atomics a fragment may not read.
#bind var<storage, read> hop_status: array<f32, 5>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> FloorQuad {
    let grid = route_grid[0];
    return floor_quad_corner(index, grid.origin - 0.5 * grid.cell_size, vec2f(grid.last + 1) * grid.cell_size);
}

@fragment
fn fragment(quad: FloorQuad) -> @location(0) vec4f {
    let grid = route_grid[0];
    let point = quad.place / grid.cell_size - 0.5;
    let nearest = hops[node_number(clamp(vec2i(round(point)), vec2i(), grid.last))].length;
    var sum = vec2f();
    for (var corner = 0; corner < 4; corner++) {
        let node = vec2i(floor(point)) + vec2i(corner & 1, corner >> 1u);
        let steps = hops[node_number(clamp(node, vec2i(), grid.last))].length;
        let nearness = 1.0 - abs(point - vec2f(node));
        // A node across a thin wall has a very different length, which must not be blended in.
        let counts = steps >= 0.0 && abs(steps - nearest) < 2.5;
        sum += select(0.0, nearness.x * nearness.y, counts) * vec2f(steps, 1.0);
    }
    let steps = sum.x / max(sum.y, 1e-6);
    let longest = max(hop_status[4], 1.0);

    // A power of two of the world's unit, so that lines stay put while a goal moves.
    let spacing = exp2(round(log2(longest * grid.cell_size / CONTOURS)));
    let level = steps * grid.cell_size / spacing;
    let pixels = abs(level - round(level)) * spacing * lens.scale;
    let line = saturate(1.1 - pixels) * saturate(0.25 * spacing * lens.scale - 0.5);
    let color = ramp(vec3f(0.17, 0.19, 0.02), vec3f(0.004, 0.075, 0.07), vec3f(0.02, 0.008, 0.07), steps / longest);
    return output_color(mix(color, 2.0 * color + 0.04, line), select(0.0, 0.85, nearest >= 0.0));
}
