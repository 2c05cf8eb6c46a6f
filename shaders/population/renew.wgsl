// The last stage of a scene whose agents come and go. The sort has packed the agents to the front.
// Some of them leave, and the entries behind them are filled by sources or marked as empty.
#import shared/arrival population/sinks population/sources bin/grid

#bind var cell_starts: texture_2d<u32>;

@compute @workgroup_size(1)
fn count_alive() {
    let cells = vec3u(grid.cells);
    status.alive = textureLoad(cell_starts, texel(cells.x * cells.y * cells.z), 0).x;
}

@compute @workgroup_size(WORKGROUP)
fn renew(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let alive = status.alive;
    if index == 0u {
        let due = emitted_now();
        atomicAdd(&status.blocked, due - min(due, world.agent_count - alive));
    }
    if index < alive {
        leave_if_done(index);
    } else if index < world.agent_count {
        emit(index, index - alive);
    }
}
