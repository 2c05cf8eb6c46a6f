// The neighbour grid: a table of cells that repeats in every direction.
#import shared/world

struct Grid {
    cells: vec3f,
    inverse_cells: vec3f,
    cell_size: vec3f,
    inverse_cell_size: vec3f,
    wrap_cells: vec3f,
}

#bind var<uniform> grid: Grid;

// Whole numbers stay exact up to here. Clamping only brings points closer, so it loses no pair.
const FURTHEST_CELL = 4e6;

// A position measured in cells.
fn grid_point(position: vec3f) -> vec3f {
    let point = (position - world.origin) * grid.inverse_cell_size;
    return in_space(clamp(point, vec3f(-FURTHEST_CELL), vec3f(FURTHEST_CELL)));
}

// Whole cell coordinates brought into the table, without the cost of an integer division.
fn cell_in_table(cell: vec3f) -> vec3f {
    let near = cell - grid.cells * floor(cell * grid.inverse_cells);
    let above = select(near, near + grid.cells, near < vec3f());
    return in_space(select(above, above - grid.cells, above >= grid.cells));
}

fn cell_index(table: Grid, cell: vec3f) -> u32 {
    // Exact, since the table has at most 2^24 cells.
    return u32(i32((in_space(cell).z * table.cells.y + cell.y) * table.cells.x + cell.x));
}

fn cell_of(position: vec3f) -> u32 {
    return cell_index(grid, cell_in_table(floor(grid_point(position))));
}
