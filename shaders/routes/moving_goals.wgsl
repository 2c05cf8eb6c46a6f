// Solves the fields of moving goals again, a little in each step. Agents follow the old fields
// until all the new ones are done. The generated `moving_goal` says where each goal is.
#import routes/work routes/entry routes/goal_nodes

// Two dispatches over the words of every field: one for `reset_lengths`, and one for `publish`.
#bind var<storage, read_write> moving_goal_dispatch: array<u32, 6>;

fn is_entry(body: u32, node: vec2i) -> bool {
    return links_at(body, node_number(node)) != 0u;
}

fn word_workgroups() -> u32 {
    return (route_grid[0].nodes / 8u + 4u * TILE - 1u) / (4u * TILE);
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
    moving_goal_dispatch[0] = select(0u, word_workgroups(), !was_solving && is_solving());
}

// Sets each changed field's lengths to UNREACHED, but for 0 at its goal. A dispatch's y is the
// field.
@compute @workgroup_size(4u * TILE)
fn reset_lengths(@builtin(global_invocation_id) invocation: vec3u) {
    let job = invocation.y;
    if invocation.x >= route_grid[0].nodes / 8u || route_jobs[job].field == NO_FIELD {
        return;
    }
    let goal_node = route_goal_nodes[job].solving;
    for (var number = invocation.x * 8u; number < invocation.x * 8u + 8u; number++) {
        let is_end = number + FIRST_GOAL_NODE == goal_node;
        set_length(job, number, select(UNREACHED, 0u, is_end));
        if is_end {
            mark_tile_of(job, node_at(number));
        }
    }
}

@compute @workgroup_size(1)
fn finish_solving() {
    let is_done = is_solving() && atomicLoad(&route_marks.count) == 0u;
    moving_goal_dispatch[3] = select(0u, word_workgroups(), is_done);
    for (var field = 0u; is_done && field < MOVING_GOALS; field++) {
        route_goal_nodes[field].published = route_goal_nodes[field].solving;
    }
}
