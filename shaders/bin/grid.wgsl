// The neighbour grid: a table of cells that repeats in every direction.
// needs shared/world

struct Grid {
    cells: vec3f,
    inverse_cells: vec3f,
    cell_size: vec3f,
    inverse_cell_size: vec3f,
    wrap_cells: vec3f,
}

var<uniform> grid: Grid;

// Whole numbers stay exact up to here. Clamping only brings points closer, so it loses no pair.
const FURTHEST_CELL = 4e6;

// A position measured in cells.
fn grid_point(position: vec3f) -> vec3f {
    let point = (position - world.origin) * grid.inverse_cell_size;
    return in_space(clamp(point, vec3f(-FURTHEST_CELL), vec3f(FURTHEST_CELL)));
}

// Whole cell coordinates brought into the table, without the cost of an integer division.
fn folded(cell: vec3f) -> vec3f {
    let near = cell - grid.cells * floor(cell * grid.inverse_cells);
    let above = select(near, near + grid.cells, near < vec3f());
    return in_space(select(above, above - grid.cells, above >= grid.cells));
}

fn cell_index(table: Grid, cell: vec3f) -> u32 {
    let whole = vec3u(cell);
    return (whole.z * u32(table.cells.y) + whole.y) * u32(table.cells.x) + whole.x;
}
