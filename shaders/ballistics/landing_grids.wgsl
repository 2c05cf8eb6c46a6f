// Landing spots, as `catch` and `dodge` see them. Each of the two has a grid over the world, which
// repeats beyond the world's edges. A cell holds the spot where a projectile will land soonest.
#import shared/world shared/texel

struct LandingGrid {
    cells: vec2i,
    first: u32,
}

// x, y, the seconds left, and 1 if there is a spot at all.
#bind var spots: texture_2d<f32>;

fn landing_cell(grid: LandingGrid, point: vec2f) -> vec2i {
    return vec2i(floor(fract((point - world.origin.xy) * world.inverse_size.xy) * vec2f(grid.cells)));
}

// Wraps `cell`, which may be negative by up to the size of the grid.
fn landing_index(grid: LandingGrid, cell: vec2i) -> u32 {
    let inside = vec2u(cell + grid.cells) % vec2u(grid.cells);
    return grid.first + inside.y * u32(grid.cells.x) + inside.x;
}

// The block of cells that holds all spots within `radius` of a point: its first cell in xy, and its
// size in zw.
fn landing_window(grid: LandingGrid, point: vec2f, radius: f32) -> vec4i {
    let cells = vec2f(grid.cells);
    let each_way = vec2i(min(ceil(radius * world.inverse_size.xy * cells), cells));
    return vec4i(landing_cell(grid, point) - each_way, min(2 * each_way + 1, grid.cells));
}

// The spot in the window's n-th cell, as an offset from `point`. In w are the seconds left, or a
// negative number if the cell has no spot.
fn spot_in(grid: LandingGrid, window: vec4i, n: i32, point: vec3f) -> vec4f {
    let spot = textureLoad(spots, texel(landing_index(grid, window.xy + vec2i(n % window.z, n / window.z))), 0);
    return vec4f(offset_between(point, vec3f(spot.xy, point.z)).xy, -point.z, select(-1.0, spot.z, spot.w != 0.0));
}
