// How many agents the last sort put in each square of the neighbour grid.
#import render/floor_quad bin/grid shared/texel

// The counts that the ramp spans, as a power of two.
const DOUBLINGS = 6.0;

#bind var cell_starts: texture_2d<u32>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> FloorQuad {
    return floor_quad_corner(index, world.origin.xy, world.size.xy);
}

@fragment
fn fragment(quad: FloorQuad) -> @location(0) vec4f {
    // Cells are thin along x, so a run of them makes a square.
    let run = max(round(grid.cell_size.y * grid.inverse_cell_size.x), 1.0);
    let point = quad.place * grid.inverse_cell_size.xy;
    let cell = cell_in_table(vec3f(floor(point), 0.0));
    let first = floor((cell.x + 0.5) / run) * run;
    let width = min(run, grid.cells.x - first);

    // The floor of a volume shows the fullest cube above it.
    var count = 0u;
    for (var layer = 0.0; layer < grid.cells.z; layer += 1.0) {
        let index = cell_index(grid, vec3f(first, cell.y, layer));
        count = max(count, textureLoad(cell_starts, texel(index + u32(width)), 0).x - textureLoad(cell_starts, texel(index), 0).x);
    }

    // Borders fade out before they are dense enough for moiré.
    let pixel = max(fwidth(point), vec2f(1e-9));
    let inside = fract(point) + vec2f(cell.x - first, 0.0);
    let borders = saturate(1.0 - min(inside, vec2f(width, 1.0) - inside) / pixel);
    let border = max(borders.x, borders.y) * saturate(1.0 - 5.0 * pixel.y);
    let along = log2(f32(max(count, 1u))) / DOUBLINGS;
    let heat = ramp(vec3f(0.012, 0.012, 0.07), vec3f(0.16, 0.015, 0.09), vec3f(0.6, 0.25, 0.02), along);
    let color = mix(heat, vec3f(0.03, 0.04, 0.08), border);
    return output_color(color, select(0.5 * border, 0.85, count > 0u));
}
