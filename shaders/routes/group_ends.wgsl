// The ends of a field that leads to the nearest member of a group. The generated `group_of_goal`
// names the group.
#import routes/moving_goals targets/nearest

// A dispatch covers the agents.
@compute @workgroup_size(WORKGROUP)
fn seed_members(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if route_progress.starts == 0u || index >= agents_alive() {
        return;
    }
    for (var left = GROUP_GOALS; left != 0u; left &= left - 1u) {
        let job = firstTrailingBit(left);
        if group_of_goal(job) == group_at(index) && route_jobs[job].field != NO_FIELD {
            let node = end_node(job, position_of(motion_at(index)));
            if node.x >= 0 {
                set_length(job, node_number(node), 0u);
                mark_tile_of(job, node);
            }
        }
    }
}

fn offset_to_member(job: u32, place: vec3f) -> vec3f {
    var nobody: Me;
    nobody.id = NONE;
    nobody.position = place;
    return search_tree(nobody, group_of_goal(job), FAR).offset;
}
