// What the agents tell the fields of groups and squads in each step. The generated `add_to_sums`
// calls `add_member` and `add_demand`.
#import shared/me shared/random routes/slot

// Goal nodes are kept in floats.
const GROUP_KEYS = 0x800000u;

#bind var<storage, read_write> route_goal_sums: array<atomic<u32>>;

// A group's sum is a hash of its members' nodes.
fn add_member(field: u32, position: vec3f) {
    atomicAdd(&route_goal_sums[field], scramble(node_number(nearest_node(position)) + 1u));
}

// A squad's field is wanted while a member is on a detour.
fn add_demand(me: Me, request: u32) {
    let field = slot_route(me, request, RouteOptions()).field;
    if field != NO_FIELD && is_on_detour(me) {
        atomicOr(&route_goal_sums[field], 1u);
    }
}

fn take_sum(field: u32) -> u32 {
    return atomicExchange(&route_goal_sums[field], 0u);
}

// The hash stands in for a goal node, so the field is solved again when any member changes node.
fn group_goal(field: u32) -> MovingGoal {
    let sum = take_sum(field);
    return MovingGoal(sum != 0u, vec3f(), FIRST_GOAL_NODE + sum % GROUP_KEYS);
}

fn squad_goal(field: u32, anchor: vec3f) -> MovingGoal {
    return MovingGoal(true, anchor, select(UNSOLVED, AT_PLACE, take_sum(field) != 0u));
}

@compute @workgroup_size(WORKGROUP)
fn sum_goals(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index < agents_alive() {
        add_to_sums(load_me(index));
    }
}
