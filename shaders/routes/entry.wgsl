// Getting from a point onto the lattice. The importing shader defines `is_entry(table, node)`,
// which says whether a route can start at the node.
#import routes/grid obstacles/cast

// Whether a ball can go `offset` from `start`, except for the last `stop_short` of that distance.
fn is_way_clear(start: vec3f, offset: vec3f, radius: f32, stop_short: f32) -> bool {
    let travel = max(length(offset) - stop_short, 0.0);
    return cast_ray(Ray(start, unit(offset), travel, radius, false)).distance >= travel;
}

// The nearest entry node that a ball can go straight to, among 5 × 5 nodes; failing that, among 5 ×
// 5 that lie `spacing` apart. With none, x is negative.
fn entry_node(table: u32, point: vec3f, radius: f32, spacing: i32) -> vec2i {
    let grid = route_grid[0];
    let middle = nearest_node(point);
    var best = vec2i(-1);
    var least = FAR;
    for (var trial = 0; trial < 25 || (trial < 50 && spacing > 1 && (trial > 25 || best.x < 0)); trial++) {
        // The middle comes first, since it nearly always wins.
        let at = (trial + 12) % 25;
        let node = middle + (vec2i(at % 5, at / 5) - 2) * select(spacing, 1, trial < 25);
        let offset = node_place(node) - point;
        let away = length(offset);
        if away < least && all(node >= vec2i()) && all(node <= grid.last) && is_entry(table, node) && is_way_clear(point, offset, radius, 0.0) {
            best = node;
            least = away * 0.999;
        }
    }
    return best;
}
