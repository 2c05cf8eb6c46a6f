// Solves the fields of moving goals again, a little in each step. Agents follow the old fields
// until all the new ones are done. The generated `moving_goal` says where each goal is.
#import routes/work routes/entry routes/goal_nodes routes/layouts routes/progress

// A goal within this share of a cell of a surface lies on it.
const FACE_TOLERANCE = 2e-3;
// As a moving goal's node: that of its place.
const AT_PLACE = 0xffffffffu;

struct MovingGoal {
    exists: bool,
    place: vec3f,
    goal_node: u32,
}

fn is_entry(body: u32, node: vec2i) -> bool {
    return links_at(body, node_number(node)) != 0u;
}

fn is_solving() -> bool {
    var solving = is_refreshing();
    for (var field = 0u; field != MOVING_GOALS; field++) {
        solving |= route_goal_nodes[field].published != route_goal_nodes[field].solving;
    }
    return solving;
}

// Moves a point on the face of something solid just outside it, whichever way it was rounded.
fn off_faces(point: vec3f) -> vec3f {
    let tolerance = FACE_TOLERANCE * route_grid[0].cell_size + skin_at(point, 0.0, 0.0);
    var outward = vec3f();
    var search = search_around(point, tolerance);
    while next_piece(&search) {
        let piece = search.piece;
        let surface = closest(piece, vec3f());
        if abs(surface.distance) < tolerance && piece.kind == PIECE_EDGE {
            outward += unit(cross(UP, piece.b - piece.a));
        } else if abs(surface.distance) < tolerance && (piece.kind == PIECE_BOX || piece.radius > tolerance) {
            outward += surface.normal;
        }
    }
    return point + unit(outward) * 2.0 * tolerance;
}

// The node at which a job's routes to `goal` end. With none, x is negative.
fn end_node(job: u32, goal: vec3f) -> vec2i {
    search_budget = 320;
    heeds_ledges = true;
    looks_ahead = true;
    let place = off_faces(goal);
    if nearest_surface(place, 0.0).distance < 0.0 {
        return vec2i(-1);
    }
    return entry_node(route_jobs[job].body, place, 0.0, i32(route_jobs[job].spacing));
}

fn goal_node_for(field: u32, goal: MovingGoal) -> u32 {
    if goal.goal_node != AT_PLACE {
        return goal.goal_node;
    }
    var node = end_node(field, goal.place);
    if node.x < 0 && has_bit(NEAREST_GOALS, field) {
        node = nearest_node(goal.place);
    }
    return select(FIRST_GOAL_NODE + node_number(node), BLOCKED, node.x < 0);
}

// What this step solves is followed in the next, so it must suit the obstacles of that one.
fn follow_obstacles() {
    let switches = switches_after(status.step);
    if switches {
        finish_refresh();
    }
    for (var field = 0u; field != MOVING_GOALS; field++) {
        route_jobs[field].body = body_among(route_jobs[field].body, layout_after(status.step));
        if switches {
            route_goal_nodes[field] = GoalNodes(UNSOLVED, UNSOLVED);
        }
    }
}

@compute @workgroup_size(1)
fn update_goal_nodes() {
    if PHASES > 1u && MOVING_GOALS > 0u {
        follow_obstacles();
    }
    let was_solving = is_solving();
    update_turn(!was_solving);
    for (var field = 0u; field != MOVING_GOALS; field++) {
        let goal = moving_goal(field);
        if goal.exists && !was_solving {
            route_goal_nodes[field].solving = goal_node_for(field, goal);
        }
        let goal_nodes = route_goal_nodes[field];
        let is_stale = goal_nodes.published != goal_nodes.solving || is_refreshing();
        route_jobs[field].field = select(NO_FIELD, field, is_stale && goal_nodes.solving >= FIRST_GOAL_NODE);
    }
    route_progress.starts = u32(!was_solving && is_solving());
}

@compute @workgroup_size(1)
fn finish_solving() {
    let is_done = is_solving() && atomicLoad(&route_marks.count) == 0u;
    route_progress.is_done = u32(is_done);
    if is_done {
        finish_refresh();
    }
    for (var field = 0u; is_done && field != MOVING_GOALS; field++) {
        route_goal_nodes[field].published = route_goal_nodes[field].solving;
    }
}
