// The candidates of a search. Each row of cells is one strip of agents, clipped to the search circle.
#import bin/grid shared/texel

#read_as_storage r32uint
#bind var cell_starts: texture_2d<u32>;

// The cells that a search covers.
struct SearchArea {
    table: Grid,
    radius: f32,
    // The fields below are measured in cells.
    center: vec3f,
    // More than rounding can move a point.
    slack: vec3f,
    low: vec3f,
    // A search wider than the table takes each cell once, unclipped.
    covers_table: vec3<bool>,
    span: vec3f,
    // `low` within the table.
    first: vec3f,
}

// Three strips, numbered as one list. Adjacent invocations have lists of much the same length,
// although their single strips differ, so their loops diverge less.
struct Band {
    // Indices into the list.
    second_start: i32,
    third_start: i32,
    count: i32,
    // For each strip, what to add to an index into the list to get an agent's index.
    shifts: vec3i,
}

fn area_around(position: vec3f, radius: f32) -> SearchArea {
    let center = grid_point(position);
    let slack = in_space(1e-3 + 1e-6 * (abs(center) + grid.wrap_cells));
    let reach = in_space(radius * grid.inverse_cell_size + slack);
    let low = floor(center - reach);
    let end = floor(center + reach) + 1.0;
    let covered = end - low;
    return SearchArea(grid, radius, center, slack, low, covered > grid.cells, min(covered, grid.cells), cell_in_table(low));
}

// The first index and the length. `at` is the piece, the row and the layer: a strip that runs off
// the end of its row goes on at the start, as a second piece.
fn strip_at(area: SearchArea, at: vec3f) -> vec2i {
    let table = area.table;
    let apart = max(abs(area.low + at + 0.5 - area.center) - 0.5 - area.slack, vec3f());
    let gap = in_space(select(apart, vec3f(), area.covers_table) * table.cell_size).yz;
    let chord_squared = area.radius * area.radius - dot(gap, gap);
    let half_chord = sqrt(max(chord_squared, 0.0)) * table.inverse_cell_size.x + area.slack.x;
    let clipped = floor(area.center.x + vec2f(-half_chord, half_chord)) + vec2f(0.0, 1.0) - area.low.x;
    let columns = select(clipped, vec2f(0.0, area.span.x), area.covers_table.x) + area.first.x - at.x * table.cells.x;
    let ends = vec2u(vec2i(clamp(columns, vec2f(), vec2f(table.cells.x))));

    // A band can reach past the last row of the search.
    let unfolded = in_space(vec3f(0.0, area.first.yz + min(at.yz, area.span.yz - 1.0)));
    let row = cell_index(table, select(unfolded, unfolded - table.cells, unfolded >= table.cells));
    let start = textureLoad(cell_starts, texel(row + ends.x), 0).x;
    let end = textureLoad(cell_starts, texel(row + ends.y), 0).x;
    return vec2i(vec2u(start, select(0u, end - start, (chord_squared >= 0.0) & (at.y < area.span.y))));
}

fn band_at(area: SearchArea, at: vec3f) -> Band {
    let first = strip_at(area, at);
    let second = strip_at(area, at + vec3f(0.0, 1.0, 0.0));
    let third = strip_at(area, at + vec3f(0.0, 2.0, 0.0));
    let starts = vec3i(0, first.y, first.y + second.y);
    return Band(starts.y, starts.z, starts.z + third.y, vec3i(first.x, second.x, third.x) - starts);
}

fn band_after(area: SearchArea, at: vec3f) -> vec3f {
    let has_second_piece = area.first.x + area.span.x > area.table.cells.x;
    let next = select(vec3f(0.0, at.y + 3.0, at.z), vec3f(1.0, at.yz), has_second_piece & (at.x == 0.0));
    return select(next, vec3f(0.0, 0.0, at.z + 1.0), VOLUME && next.y >= area.span.y);
}

fn is_beyond(area: SearchArea, at: vec3f) -> bool {
    return select(at.y >= area.span.y, at.z >= area.span.z, VOLUME);
}

fn candidate_of(band: Band, list_index: i32) -> u32 {
    let later = select(band.shifts.y, band.shifts.z, list_index >= band.third_start);
    return u32(list_index + select(band.shifts.x, later, list_index >= band.second_start));
}
