// With `if_blocked = "nearest"`, each region of the lattice that has no end of a moving goal's
// field gets its nodes that are nearest to the goal as ends. A dispatch's y is the job.
#import routes/moving_goals

const NO_GAP = 0xffffffffu;

// For each body and node, its region: nodes that routes join have the same.
#bind var route_regions: texture_2d<u32>;
// For each job and region, the least gap.
#bind var<storage, read_write> route_gaps: array<atomic<u32>>;

fn wants_nearest_ends(job: u32) -> bool {
    return route_progress.starts != 0u && has_bit(NEAREST_GOALS, job) && route_jobs[job].field != NO_FIELD;
}

fn gap_index(job: u32, number: u32) -> u32 {
    return textureLoad(route_regions, texel(route_jobs[job].body * route_grid[0].nodes + number), 0).x * MOVING_GOALS + job;
}

// 0 at an end; else one more than the squared distance to the goal, in nodes. From a node with all
// its straight links, one of them leads nearer, so only the others are measured.
fn gap_at(job: u32, number: u32) -> u32 {
    let links = links_at(route_jobs[job].body, number);
    if links != 0u && length_at(job, number) == 0u {
        return 0u;
    }
    if links == 0u || (links & 15u) == 15u {
        return NO_GAP;
    }
    if has_bit(GROUP_GOALS, job) {
        let apart = offset_to_member(job, node_place(node_at(number))) / route_grid[0].cell_size;
        return 1u + u32(min(dot(apart, apart), 4e9));
    }
    let apart = vec2u(abs(node_at(number) - node_at(route_goal_nodes[job].solving - FIRST_GOAL_NODE)));
    return 1u + apart.x * apart.x + apart.y * apart.y;
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn clear_gaps(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) groups: vec3u) {
    if !wants_nearest_ends(invocation.y) {
        return;
    }
    for (var number = invocation.x; number < route_grid[0].nodes; number += groups.x * SOLVER_WORKGROUP) {
        if (links_at(route_jobs[invocation.y].body, number) & 15u) != 15u {
            atomicStore(&route_gaps[gap_index(invocation.y, number)], NO_GAP);
        }
    }
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn measure_gaps(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) groups: vec3u) {
    if !wants_nearest_ends(invocation.y) {
        return;
    }
    for (var number = invocation.x; number < route_grid[0].nodes; number += groups.x * SOLVER_WORKGROUP) {
        let gap = gap_at(invocation.y, number);
        if gap != NO_GAP {
            atomicMin(&route_gaps[gap_index(invocation.y, number)], gap);
        }
    }
}

// A region gets the least gap of any that jumps lead to.
@compute @workgroup_size(1)
fn spread_gaps(@builtin(global_invocation_id) invocation: vec3u) {
    let job = invocation.y;
    let jumps = jumps_of(route_jobs[job].body);
    var has_changed = wants_nearest_ends(job);
    while has_changed {
        has_changed = false;
        for (var number = 0u; number < jumps.y; number++) {
            let jump = table_row(jumps.x + number * ROWS_OF_A_JUMP);
            let beyond = atomicLoad(&route_gaps[gap_index(job, jump.y)]);
            has_changed |= beyond < atomicMin(&route_gaps[gap_index(job, jump.x)], beyond);
        }
    }
}

@compute @workgroup_size(SOLVER_WORKGROUP)
fn seed_nearest(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let job = invocation.y;
    if !wants_nearest_ends(job) {
        return;
    }
    for (var number = invocation.x; number < route_grid[0].nodes; number += groups.x * SOLVER_WORKGROUP) {
        let least = atomicLoad(&route_gaps[gap_index(job, number)]);
        if least != 0u && least != NO_GAP && gap_at(job, number) == least {
            set_length(job, number, 0u);
            mark_tile_of(job, node_at(number));
        }
    }
}
