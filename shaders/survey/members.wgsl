// Sorts the members of searched groups into the leaves of their trees.
// needs survey/landmarks bin/sort

var members_out: texture_storage_2d<rgba32uint, write>;

// Puts one zero, or two in a volume, after each bit.
fn spread_bits(number: u32) -> u32 {
    if VOLUME {
        let fours = (number | (number << 8u)) & 0x0300f00fu;
        let twos = (fours | (fours << 4u)) & 0x030c30c3u;
        return (twos | (twos << 2u)) & 0x09249249u;
    }
    let eights = (number | (number << 8u)) & 0x00ff00ffu;
    let fours = (eights | (eights << 4u)) & 0x0f0f0f0fu;
    let twos = (fours | (fours << 2u)) & 0x33333333u;
    return (twos | (twos << 1u)) & 0x55555555u;
}

fn entry_of(index: u32) -> Entry {
    let body = body_at(index);
    let survey = group_surveys[min(body.group, GROUPS - 1u)];
    if survey.first_cell == NONE || index >= agents_alive() {
        return Entry(NO_CELL, 0u);
    }
    let bounds = bounds_of(body.group);
    let across = f32(1u << survey.depth);
    let share = in_space(position_of(motion_at(index)) - bounds.low) / bounds.side;
    let leaf = vec3u(clamp(share * across, vec3f(), vec3f(across - 1.0)));
    let code = spread_bits(leaf.x) | (spread_bits(leaf.y) << 1u) | (spread_bits(leaf.z) << 2u);
    return Entry(survey.first_cell + code, scramble(body.id));
}

@compute @workgroup_size(WORKGROUP)
fn place_members(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let entry = entry_of(index);
    if entry.cell != NO_CELL {
        let place = place_of(entry);
        let texels = landmark_texels(agent_landmark(index, body_at(index).id));
        textureStore(members_out, texel(2u * place), texels[0]);
        textureStore(members_out, texel(2u * place + 1u), texels[1]);
    }
}
