// Finds each squad's anchor and members, wherever the sort has put them.
#import formations/tables

struct SquadAgents {
    anchor: u32,
    // From the anchor's formation field.
    facing: f32,
    // The agent with no slot that the squad considers next: a hashed rank above the bits of its
    // index.
    candidate: atomic<u32>,
    // 1 if another squad is known to have a slot for a candidate that this one turns away.
    has_room_elsewhere: atomic<u32>,
}

const INDEX_BITS = 27u;

#bind var<storage, read_write> squad_agents: array<SquadAgents>;

@compute @workgroup_size(WORKGROUP)
fn clear_slots(@builtin(global_invocation_id) invocation: vec3u) {
    let slot = invocation.y * SLOTS_IN_A_ROW + invocation.x;
    if slot < SLOTS {
        slot_holders[slot] = VACANT;
    }
    if slot < SQUADS {
        atomicStore(&squad_agents[slot].candidate, VACANT);
        if SPARE_SQUADS {
            atomicStore(&squad_agents[slot].has_room_elsewhere, 0u);
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn gather(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let body = body_at(index);
    let field = memory[formation_field_of(index)];
    if body.group >= OWN_GROUPS {
        let own = squad_of_anchor(body);
        squad_agents[own].anchor = index;
        squad_agents[own].facing = field.z;
    }
    let slot = field.x;
    let which = formation_of_group[body.group].x;
    if slot > 0.0 {
        slot_holders[u32(slot) - 1u] = index;
    } else if which != VACANT && !fills_in_order(formations[which]) {
        apply(index, formations[which].first_squad, formations[which].squads);
    }
}

// Makes the agent a candidate of one of some squads, and returns that. The squad and the rank are
// drawn anew in each step, so that an agent that fits no slot does not keep the others out.
fn apply(index: u32, first_squad: u32, squads: u32) -> u32 {
    let bits = random_bits(body_at(index).id, status.step, STREAM_ASSIGNMENT);
    let squad = first_squad + scramble(bits) % squads;
    atomicMin(&squad_agents[squad].candidate, ((bits >> INDEX_BITS) << INDEX_BITS) | index);
    return squad;
}

fn fills_in_order(formation: Formation) -> bool {
    return SPARE_SQUADS && formation.fills_in_order != 0u;
}
