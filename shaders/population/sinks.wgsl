// Who leaves. `removals` or `no_removals` declares `is_due_for_removal`.
#import shared/area shared/arrival

#bind var<uniform> sinks: array<Area, max(SINKS, 1u)>;

fn in_a_sink(position: vec3f, group: u32) -> bool {
    var inside = false;
    for (var which = 0u; which < SINKS; which++) {
        inside |= is_in_area(sinks[which], position) && has_group(sinks[which].groups, group);
    }
    return inside;
}

fn leave_if_done(index: u32) {
    let group = group_at(index);
    let position = position_of(motions[index]);
    let arrival_state = memory[index * MEMORY_FIELDS + ARRIVAL_FIELD].w;
    let has_arrived = in_a_sink(position, group) || (arrival_state == PRESENT && has_group(LEAVE_ON_ARRIVAL, group));
    if has_arrived || is_due_for_removal(index, group) {
        let id = body_at(index).id;
        if has_arrived && arrival_state != PRESENT {
            announce_arrival(id, position, arrival_state);
        }
        raise(EVENT_REMOVE, id, position);
        bodies[index].id = NOBODY;
    }
}
