// Finds the agents that are aimed at by id, wherever the sort has put them.
#import survey/landmarks

@compute @workgroup_size(WORKGROUP)
fn track(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let id = body_at(index).id;
    var found = NONE;
    for (var which = 0u; which < TRACKED; which++) {
        found = select(found, which, tracked[which].x == id);
    }
    if found != NONE {
        store_landmark(2u * GROUPS + found, agent_landmark(index, status.step));
    }
}
