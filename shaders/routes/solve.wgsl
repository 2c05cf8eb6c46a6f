// The solver for fixed goals, which runs outside the steps until it is done. Marked tiles are
// queued, and each gets a workgroup. A dispatch's y is the job.
#import routes/relax routes/solve_plain

#bind var<storage, read_write> route_queue: array<u32>;
// A dispatch for each colour.
#bind var<storage, read_write> route_dispatch: array<atomic<u32>, 12>;

@compute @workgroup_size(SOLVER_WORKGROUP)
fn queue_tiles(@builtin(global_invocation_id) invocation: vec3u) {
    let colour = route_colour.x;
    if all(invocation == vec3u()) {
        atomicStore(&route_dispatch[(colour + 1u) % 4u * 3u], 0u);
    }
    let tile = tile_of_colour(invocation.x);
    if take_mark(invocation.y, tile) {
        route_queue[atomicAdd(&route_dispatch[colour * 3u], 1u)] = tile_number(invocation.y, tile);
    }
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn relax_queued(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    relax_tile(route_queue[group.x], lane);
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn publish(@builtin(global_invocation_id) invocation: vec3u) {
    if invocation.x < field_words() && route_jobs[invocation.y].field != NO_FIELD {
        publish_word(invocation.y, invocation.x);
    }
}
