// In a formation with spare squads, newcomers go to the first squads that have slots for them.
#import formations/gather

struct Opening {
    // The first squad with a slot for a member of the group, or VACANT.
    squad: atomic<u32>,
    // The members that have no slot.
    waiting: atomic<u32>,
}

#bind var<storage, read_write> openings: array<Opening, GROUPS>;

// The formation that fills in order in which the agent lacks a slot, or VACANT.
fn waits_for(index: u32) -> u32 {
    if index >= agents_alive() {
        return VACANT;
    }
    let which = formation_of_group[group_at(index)].x;
    let waits = which != VACANT && memory[formation_field_of(index)].x <= 0.0 && fills_in_order(formations[which]);
    return select(VACANT, which, waits);
}

@compute @workgroup_size(WORKGROUP)
fn clear_openings(@builtin(global_invocation_id) invocation: vec3u) {
    if invocation.x < GROUPS {
        atomicStore(&openings[invocation.x].squad, VACANT);
        atomicStore(&openings[invocation.x].waiting, 0u);
    }
}

@compute @workgroup_size(WORKGROUP)
fn count_waiting(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if waits_for(index) != VACANT {
        atomicAdd(&openings[group_at(index)].waiting, 1u);
    }
}

@compute @workgroup_size(WORKGROUP)
fn find_openings(@builtin(global_invocation_id) invocation: vec3u) {
    let slot = invocation.y * SLOTS_IN_A_ROW + invocation.x;
    if slot >= SLOTS || slot_holders[slot] != VACANT {
        return;
    }
    for (var group = 0u; group < GROUPS; group++) {
        if atomicLoad(&openings[group].waiting) != 0u {
            let formation = formations[formation_of_group[group].x];
            let number = slot - formation.first_slot;
            let squad = number / formation.slots;
            let is_better = squad < min(formation.squads, atomicLoad(&openings[group].squad));
            if slot >= formation.first_slot && is_better && role_cost(formation, number % formation.slots, group) >= 0.0 {
                atomicMin(&openings[group].squad, squad);
            }
        }
    }
}

// Those who wait try as many squads as they can fill. With no opening, they try any.
@compute @workgroup_size(WORKGROUP)
fn apply_to_openings(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    let which = waits_for(index);
    if which == VACANT {
        return;
    }
    let formation = formations[which];
    let open = atomicLoad(&openings[group_at(index)].squad);
    if open == VACANT {
        apply(index, formation.first_squad, formation.squads);
        return;
    }
    let needed = (atomicLoad(&openings[group_at(index)].waiting) + formation.slots - 1u) / formation.slots;
    let squad = apply(index, formation.first_squad + open, min(needed, formation.squads - open));
    atomicStore(&squad_agents[squad].has_room_elsewhere, 1u);
}
