// Landing spots, as `catch` and `dodge` see them. Each has a chart: a grid over the world that
// repeats beyond it, and holds in each cell the spot that is reached soonest.
#import shared/world shared/texel

struct LandingGrid {
    cells: vec2i,
    first: u32,
}

// x, y, the seconds left, and 1 if there is a spot at all.
#bind var spots: texture_2d<f32>;

fn landing_cell(chart: LandingGrid, point: vec2f) -> vec2i {
    return vec2i(floor(fract((point - world.origin.xy) * world.inverse_size.xy) * vec2f(chart.cells)));
}

// For a cell that is less than one repeat below zero.
fn landing_index(chart: LandingGrid, cell: vec2i) -> u32 {
    let inside = vec2u(cell + chart.cells) % vec2u(chart.cells);
    return chart.first + inside.y * u32(chart.cells.x) + inside.x;
}

// The first cell, and how many each way, that hold all spots within `radius` of a point.
fn landing_window(chart: LandingGrid, point: vec2f, radius: f32) -> vec4i {
    let cells = vec2f(chart.cells);
    let each_way = vec2i(min(ceil(radius * world.inverse_size.xy * cells), cells));
    return vec4i(landing_cell(chart, point) - each_way, min(2 * each_way + 1, chart.cells));
}

// The n-th cell's spot as an offset from `point`, and the seconds left; negative if it has none.
fn spot_in(chart: LandingGrid, window: vec4i, n: i32, point: vec3f) -> vec4f {
    let spot = textureLoad(spots, texel(landing_index(chart, window.xy + vec2i(n % window.z, n / window.z))), 0);
    return vec4f(offset_between(point, vec3f(spot.xy, point.z)).xy, -point.z, select(-1.0, spot.z, spot.w != 0.0));
}
