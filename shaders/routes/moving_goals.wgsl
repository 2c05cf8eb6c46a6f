// Solves the fields of moving goals again, a little in each step. Agents follow the old fields
// until all the new ones are done. The generated `moving_goal` says where each goal is.
#import routes/work routes/entry routes/goal_nodes routes/progress

fn is_entry(body: u32, node: vec2i) -> bool {
    return links_at(body, node_number(node)) != 0u;
}

fn is_solving() -> bool {
    var solving = false;
    for (var field = 0u; field < MOVING_GOALS; field++) {
        solving |= route_goal_nodes[field].published != route_goal_nodes[field].solving;
    }
    return solving;
}

fn goal_node_for(field: u32, goal: MovingGoal) -> u32 {
    search_budget = 256;
    if nearest_surface(goal.place, 0.0).distance < 0.0 {
        return BLOCKED;
    }
    let node = entry_node(route_jobs[field].body, goal.place, 0.0, i32(route_jobs[field].spacing));
    return select(FIRST_GOAL_NODE + node_number(node), BLOCKED, node.x < 0);
}

struct MovingGoal {
    exists: bool,
    place: vec3f,
}

@compute @workgroup_size(1)
fn update_goal_nodes() {
    let was_solving = is_solving();
    for (var field = 0u; field < MOVING_GOALS; field++) {
        let goal = moving_goal(field);
        if goal.exists && !was_solving {
            route_goal_nodes[field].solving = goal_node_for(field, goal);
        }
        let goal_nodes = route_goal_nodes[field];
        route_jobs[field].field = select(field, NO_FIELD, goal_nodes.published == goal_nodes.solving);
    }
    route_progress.starts = u32(!was_solving && is_solving());
}

@compute @workgroup_size(1)
fn finish_solving() {
    let is_done = is_solving() && atomicLoad(&route_marks.count) == 0u;
    route_progress.is_done = u32(is_done);
    for (var field = 0u; is_done && field < MOVING_GOALS; field++) {
        route_goal_nodes[field].published = route_goal_nodes[field].solving;
    }
}
