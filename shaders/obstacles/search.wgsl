// Finding the pieces near a point, through a grid that lists them by cell.
#import obstacles/ledges obstacles/piece shared/texel shared/status

struct ObstacleGrid {
    origin: vec3f,
    // How much of a sweep is searched at a time.
    stride: f32,
    inverse_cell_size: vec3f,
    // The texel of `obstacle_pieces` at which the traits of the first pieces follow them all.
    first_traits: u32,
    cells: vec3i,
    pieces_with_traits: u32,
    extent: vec3f,
}

#bind var<uniform> obstacle_grid: array<ObstacleGrid, 1>;
#bind var obstacle_starts: texture_2d<u32>;
#bind var obstacle_entries: texture_2d<u32>;
#bind var obstacle_pieces: texture_2d<f32>;

// The cells and pieces that this agent may still examine in this stage of the step.
const SEARCH_BUDGET = 8192;
var<private> search_budget: i32 = SEARCH_BUDGET;

// Set to find the pieces that are solid in the next step, and not in this one.
var<private> looks_ahead: bool;

const LAST_STEP = 4000000000u;

// `steps` are the steps done from which on something is solid, and until which.
fn is_solid_now(steps: vec2f) -> bool {
    let steps_done = min(status.step - u32(!looks_ahead), LAST_STEP);
    return steps_done >= u32(steps.x) && steps_done < u32(steps.y);
}

// Spends one unit of the budget. Returns false if none was left.
fn spend_on_search() -> bool {
    search_budget -= 1;
    if search_budget == -1 {
        atomicAdd(&status.capped_in_step, 1u);
    }
    return search_budget >= 0;
}

// In a wrapping world, cells are counted on past the seam. Otherwise the outer ones have no end.
fn obstacle_cell(place: vec3f) -> vec3i {
    let cell = in_space(floor((place - obstacle_grid[0].origin) * obstacle_grid[0].inverse_cell_size));
    if EDGES == WRAP {
        return vec3i(clamp(cell, vec3f(-4e6), vec3f(4e6)));
    }
    return vec3i(clamp(cell, vec3f(), vec3f(obstacle_grid[0].cells - 1)));
}

// A walk over the pieces of each cell that a box touches. A piece is visited once for each of its
// cells.
struct PieceSearch {
    center: vec3f,
    low: vec3i,
    high: vec3i,
    cell: vec3i,
    shift: vec3f,
    entry: u32,
    end: u32,
    // Set once every piece has been visited.
    complete: bool,
    // Measured from `center`, which keeps it precise.
    piece: ObstaclePiece,
    // The z above which shots pass over it; negative for a ledge. Only with `PIECE_TRAITS`.
    top: f32,
    number: u32,
}

// The box is measured from `center`.
fn search_pieces(center: vec3f, low: vec3f, high: vec3f) -> PieceSearch {
    var search: PieceSearch;
    search.center = center;
    search.low = obstacle_cell(center + low);
    search.high = obstacle_cell(center + high);
    search.cell = search.low - vec3i(1, 0, 0);
    return search;
}

fn next_piece(search: ptr<function, PieceSearch>) -> bool {
    if !PIECE_TRAITS {
        return next_entry(search);
    }
    while next_entry(search) {
        (*search).top = FAR;
        if (*search).number >= obstacle_grid[0].pieces_with_traits {
            return true;
        }
        // The top, the two steps between which it is solid, and whether it is a ledge.
        let traits = textureLoad(obstacle_pieces, texel(obstacle_grid[0].first_traits + (*search).number), 0);
        (*search).top = traits.x;
        if is_solid_now(traits.yz) && (heeds_ledges || traits.w == 0.0) {
            return true;
        }
    }
    return false;
}

// The next piece that is listed, whether it is solid now or not.
fn next_entry(search: ptr<function, PieceSearch>) -> bool {
    while (*search).entry == (*search).end {
        var cell = (*search).cell + vec3i(1, 0, 0);
        if cell.x > (*search).high.x {
            cell = vec3i((*search).low.x, cell.y + 1, cell.z);
        }
        if cell.y > (*search).high.y {
            cell = vec3i(cell.x, (*search).low.y, cell.z + 1);
        }
        (*search).complete = cell.z > (*search).high.z;
        if (*search).complete || !spend_on_search() {
            return false;
        }
        (*search).cell = cell;
        let cells = obstacle_grid[0].cells;
        if EDGES == WRAP {
            let laps = in_space(floor((vec3f(cell) + 0.5) / vec3f(cells)));
            cell -= vec3i(laps) * cells;
            (*search).shift = laps * world.size;
        }
        let number = u32((cell.z * cells.y + cell.y) * cells.x + cell.x);
        (*search).entry = textureLoad(obstacle_starts, texel(number), 0).x;
        (*search).end = textureLoad(obstacle_starts, texel(number + 1u), 0).x;
    }
    if (*search).entry == (*search).end || !spend_on_search() {
        return false;
    }
    (*search).number = textureLoad(obstacle_entries, texel((*search).entry), 0).x;
    let at = texel(2u * (*search).number);
    let first = textureLoad(obstacle_pieces, at, 0);
    let second = textureLoad(obstacle_pieces, at + vec2u(1u, 0u), 0);
    let shift = (*search).shift - (*search).center;
    (*search).piece = ObstaclePiece(in_space(first.xyz + shift), first.w, in_space(second.xyz + shift), second.w);
    (*search).entry += 1u;
    return true;
}

fn search_around(center: vec3f, reach: f32) -> PieceSearch {
    return search_pieces(center, vec3f(-reach), vec3f(reach));
}

// True once for each piece nearer than `reach`: in the cell that holds its nearest point.
fn is_within(search: PieceSearch, surface: Surface, reach: f32) -> bool {
    let nearest = search.center - surface.normal * max(surface.distance, 0.0);
    // The two images of a face right on a seam must not round to different sides of it.
    let off_seam = 3.7e-4 / obstacle_grid[0].inverse_cell_size;
    return surface.distance < reach && all(obstacle_cell(nearest + off_seam) == search.cell);
}

// The result's distance is the point's clearance. With nothing within `reach`, its normal is zero.
fn nearest_surface(center: vec3f, reach: f32) -> Surface {
    var nearest = Surface(reach, vec3f());
    var search = search_around(center, reach);
    while next_piece(&search) {
        let surface = closest(search.piece, vec3f());
        if surface.distance < nearest.distance {
            nearest = surface;
        }
    }
    return nearest;
}

// The room that is kept between a body and a surface: more than rounding can take away.
fn skin_at(position: vec3f, radius: f32, travel: f32) -> f32 {
    let wrapping = select(0.0, max(world.size.x, max(world.size.y, world.size.z)), EDGES == WRAP);
    let furthest = max(abs(position.x), max(abs(position.y), abs(position.z)));
    return radius * 1e-3 + (furthest + wrapping) * 5e-7 + (travel + 1.0) * 1e-6;
}
