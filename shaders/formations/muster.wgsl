// Finds each squad's anchor and members, wherever the sort has put them.
// needs formations/tables

struct Muster {
    anchor: u32,
    // One of the agents that want a seat: a hashed rank above the bits of its index.
    applicant: atomic<u32>,
}

const INDEX_BITS = 27u;

var<storage, read_write> musters: array<Muster>;

@compute @workgroup_size(WORKGROUP)
fn clear_roster(@builtin(global_invocation_id) invocation: vec3u) {
    let seat = invocation.y * SEATS_IN_A_ROW + invocation.x;
    if seat < SEATS {
        roster[seat] = VACANT;
    }
    if seat < SQUADS {
        atomicStore(&musters[seat].applicant, VACANT);
    }
}

@compute @workgroup_size(WORKGROUP)
fn muster(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    let body = body_at(index);
    if body.group >= OWN_GROUPS {
        let own = formations[body.group - OWN_GROUPS];
        musters[own.first_squad + body.id - own.first_anchor_id].anchor = index;
    }
    let seat = memory[seat_slot_of(index)].x;
    let which = formation_of_group[body.group].x;
    if seat > 0.0 {
        roster[u32(seat) - 1u] = index;
    } else if which != VACANT {
        // Another squad and another rank in each step, so that nobody blocks the queue for good.
        let bits = random_bits(body.id, status.step, STREAM_SEATING);
        let squad = formations[which].first_squad + scramble(bits) % formations[which].squads;
        atomicMin(&musters[squad].applicant, ((bits >> INDEX_BITS) << INDEX_BITS) | index);
    }
}
