#import shared/arrival

// A box and a round shell about one centre; a point must be in both.
struct Sink {
    center: vec3f,
    inner_radius: f32,
    half_size: vec3f,
    outer_radius: f32,
    // 0 if height does not count toward the radii.
    height_weight: f32,
    low_groups: u32,
    high_groups: u32,
    padding: u32,
}

#bind var<uniform> sinks: array<Sink, max(SINKS, 1u)>;

fn in_a_sink(position: vec3f, group: u32) -> bool {
    var inside = false;
    for (var which = 0u; which < SINKS; which++) {
        let sink = sinks[which];
        let offset = offset_between(sink.center, position);
        let radius = length(vec3f(offset.xy, offset.z * sink.height_weight));
        let within = all(abs(offset) <= sink.half_size) && radius >= sink.inner_radius && radius <= sink.outer_radius;
        inside |= within && has_group(vec2u(sink.low_groups, sink.high_groups), group);
    }
    return inside;
}

fn has_group(groups: vec2u, group: u32) -> bool {
    return ((select(groups.x, groups.y, group >= 32u) >> (group & 31u)) & 1u) != 0u;
}

fn leave_if_done(index: u32) {
    let group = group_at(index);
    let position = position_of(motions[index]);
    let arrival_state = memory[index * MEMORY_FIELDS + ARRIVAL_FIELD].w;
    if in_a_sink(position, group) || (arrival_state == PRESENT && has_group(LEAVE_ON_ARRIVAL, group)) {
        let id = body_at(index).id;
        if arrival_state != PRESENT {
            announce_arrival(id, position, arrival_state);
        }
        raise(EVENT_REMOVE, id, position);
        bodies[index].id = NOBODY;
    }
}
