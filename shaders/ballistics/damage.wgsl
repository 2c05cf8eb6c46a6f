// The damage stage: each agent takes the hits that `tally_hits` has counted in this step.
#import shared/me

#bind var<storage, read_write> hit_tallies: array<atomic<u32>>;
// In fields of four attributes: what a hit of each weapon takes, and then for each group 1 where it
// has the attribute.
#bind var<uniform> damage: array<vec4f, max((WEAPONS + GROUPS) * ATTRIBUTE_FIELDS, 1u)>;

@compute @workgroup_size(WORKGROUP)
fn take_hits(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= agents_alive() {
        return;
    }
    for (var weapon = 0u; weapon < WEAPONS; weapon++) {
        let hits = atomicLoad(&hit_tallies[index * WEAPONS + weapon]);
        if hits == 0u {
            continue;
        }
        atomicStore(&hit_tallies[index * WEAPONS + weapon], 0u);
        for (var field = 0u; field != ATTRIBUTE_FIELDS; field++) {
            let each = damage[weapon * ATTRIBUTE_FIELDS + field] * damage[(WEAPONS + group_at(index)) * ATTRIBUTE_FIELDS + field];
            set_attribute_field(index, field, clamp(attribute_field(index, field) - f32(hits) * each, vec4f(-LARGEST), vec4f(LARGEST)));
        }
        if HAS_HIT {
            memory[index * MEMORY_FIELDS + HIT_FIELD] = vec4f(1.0, 0.0, 0.0, 0.0);
        }
    }
}
