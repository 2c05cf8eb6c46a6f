// The solver for moving goals. It is part of every step and idle in most, so its dispatches are
// small and of a fixed size, and an invocation takes several tiles or words. A dispatch's y is the
// job.
#import routes/relax routes/fields routes/goal_nodes routes/progress

// A bit for each of this workgroup's tiles, of which there are at most 32.
var<workgroup> marked_tiles: u32;

// Sets each changed field's lengths to UNREACHED, but for 0 at its goal. A fixed goal's field keeps
// the ends that it has, and those of a group's are set by `seed_members`.
@compute @workgroup_size(SOLVER_WORKGROUP)
fn reset_lengths(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let job = invocation.y;
    if route_progress.starts == 0u || route_jobs[job].field == NO_FIELD {
        return;
    }
    var goal_node = UNSOLVED;
    if job < MOVING_GOALS && !has_bit(GROUP_GOALS, job) {
        goal_node = route_goal_nodes[job].solving;
    }
    for (var number = invocation.x; number < route_grid[0].nodes; number += groups.x * SOLVER_WORKGROUP) {
        var is_end = number + FIRST_GOAL_NODE == goal_node;
        if CONGESTION && job >= MOVING_GOALS {
            is_end = direction_of(route_jobs[job].field, number) == ROUTE_END;
        }
        set_length(job, number, select(UNREACHED, 0u, is_end));
        if is_end {
            mark_tile_of(job, node_at(number));
        }
    }
}

// A workgroup's tiles lie far apart, so that the solver's front is shared among many workgroups.
@compute @workgroup_size(SOLVER_WORKGROUP)
fn relax_marked(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_index) lane: u32,
) {
    if lane == 0u {
        let of_colour = (tile_counts() + 1u) / 2u;
        let count = select(0u, of_colour.x * of_colour.y, atomicLoad(&route_marks.count) != 0u);
        var marked = 0u;
        for (var own = 0u; group.x + own * groups.x < count; own++) {
            marked |= u32(take_mark(group.y, tile_of_colour(group.x + own * groups.x))) << own;
        }
        marked_tiles = marked;
    }
    for (var left = workgroupUniformLoad(&marked_tiles); left != 0u; left &= left - 1u) {
        relax_tile(tile_number(group.y, tile_of_colour(group.x + firstTrailingBit(left) * groups.x)), lane);
        workgroupBarrier();
    }
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn publish_if_done(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) groups: vec3u) {
    if route_progress.is_done == 0u || route_jobs[invocation.y].field == NO_FIELD {
        return;
    }
    for (var at = invocation.x; at < field_words(); at += groups.x * SOLVER_WORKGROUP) {
        publish_word(invocation.y, at);
    }
}
