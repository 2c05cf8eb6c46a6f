// What the host does to single agents.
#import control/edited shared/arrival shared/height

struct Edit {
    // For `set_goals` and `set_group_goals`, the goal. For `set_attribute`, the value in x.
    position: vec3f,
    id: u32,
    velocity: vec3f,
    // For `set_attribute`, the attribute's index.
    group: u32,
    // For the height field, in a scene that has one.
    height: vec4f,
    orientation: f32,
    rotation: f32,
}

struct Edits {
    count: u32,
    // How many empty entries `spawn` has found so far.
    empty_entries: atomic<u32>,
    // In the order of their ids.
    list: array<Edit>,
}

#bind var<storage, read_write> edits: Edits;
#bind var<storage, read> new_memory: array<vec4f>;

// The edit for an id. The result's id is NOBODY if there is none.
fn edit_for(id: u32) -> Edit {
    var low = 0u;
    var high = edits.count - 1u;
    while low < high {
        let middle = (low + high) / 2u;
        let is_before = edits.list[middle].id < id;
        low = select(low, middle + 1u, is_before);
        high = select(middle, high, is_before);
    }
    var edit = edits.list[low];
    edit.id = select(NOBODY, id, edit.id == id);
    return edit;
}

fn edit_at(index: u32) -> Edit {
    if !holds_an_agent(index) {
        return edit_for(NOBODY);
    }
    return edit_for(bodies[index].id);
}

@compute @workgroup_size(WORKGROUP)
fn set_agents(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let edit = edit_at(index);
    if edit.id == NOBODY {
        return;
    }
    motions[index] = make_motion(edit.position, edit.velocity);
    bodies[index] = Body(edit.id, bodies[index].group, edit.orientation, edit.rotation);
    if HAS_HEIGHT {
        memory[index * MEMORY_FIELDS + HEIGHT_FIELD] = edit.height;
    }
}

@compute @workgroup_size(WORKGROUP)
fn set_attribute(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let edit = edit_at(index);
    if edit.id != NOBODY {
        let field = edit.group / 4u;
        let is_edited = vec4u(edit.group % 4u) == vec4u(0u, 1u, 2u, 3u);
        set_attribute_field(index, field, select(attribute_field(index, field), vec4f(edit.position.x), is_edited));
    }
}

fn give_goal(me: Me, goal: vec3f) {
    if all(recall(me, GOAL_FIELD) == vec4f(goal, 1.0)) {
        return;
    }
    remember(me, GOAL_FIELD, vec4f(goal, 1.0));
    let last = recall(me, ARRIVAL_FIELD);
    remember(me, ARRIVAL_FIELD, vec4f(last.xyz, select(last.w, GONE, last.w == PRESENT)));
    forget_routes(me);
}

@compute @workgroup_size(WORKGROUP)
fn set_goals(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let edit = edit_at(index);
    if edit.id != NOBODY {
        give_goal(load_me(index), edit.position);
    }
}

@compute @workgroup_size(WORKGROUP)
fn set_group_goals(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if !holds_an_agent(index) {
        return;
    }
    let edit = edit_for(bodies[index].group);
    if edit.id != NOBODY {
        give_goal(load_me(index), edit.position);
    }
}

@compute @workgroup_size(WORKGROUP)
fn remove(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let edit = edit_at(index);
    if edit.id != NOBODY {
        raise(EVENT_REMOVE, edit.id, position_of(motions[index]));
        bodies[index].id = NOBODY;
    }
}

// Which entry a new agent gets varies from run to run, but which agents get one does not, and the
// next sort puts them in order.
@compute @workgroup_size(WORKGROUP)
fn spawn(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index == 0u {
        // Every new agent counts as blocked until it is placed.
        atomicAdd(&status.blocked, edits.count);
    }
    if index >= world.agent_count || holds_an_agent(index) {
        return;
    }
    let rank = atomicAdd(&edits.empty_entries, 1u);
    if rank >= edits.count {
        return;
    }
    let edit = edits.list[rank];
    motions[index] = make_motion(edit.position, edit.velocity);
    bodies[index] = Body(edit.id, edit.group, edit.orientation, 0.0);
    for (var field = 0u; field < MEMORY_FIELDS; field++) {
        memory[index * MEMORY_FIELDS + field] = new_memory[rank * MEMORY_FIELDS + field];
    }
    atomicSub(&status.blocked, 1u);
    raise(EVENT_SPAWN, edit.id, edit.position);
}
