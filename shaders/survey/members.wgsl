// Sorts the members of searched groups into the leaves of their trees.
#import survey/landmarks bin/sort

#bind var cell_starts: texture_2d<u32>;
#bind(members) var members_out: texture_storage_2d<rgba32uint, write>;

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

fn start_of(cell: u32) -> u32 {
    return textureLoad(cell_starts, texel(cell), 0).x;
}

fn key_of(index: u32) -> u32 {
    return scramble(body_at(index).id);
}

fn leaf_of(index: u32) -> u32 {
    let body = body_at(index);
    let survey = group_surveys[min(body.group, GROUPS - 1u)];
    if survey.first_cell == NONE || index >= agents_alive() {
        return NO_CELL;
    }
    let bounds = bounds_of(body.group);
    let leaves_per_side = f32(1u << survey.depth);
    let share = in_space(position_of(motion_at(index)) - bounds.low) / bounds.side;
    let leaf = vec3u(clamp(share * leaves_per_side, vec3f(), vec3f(leaves_per_side - 1.0)));
    let code = spread_bits(leaf.x) | (spread_bits(leaf.y) << 1u) | (spread_bits(leaf.z) << 2u);
    return survey.first_cell + code;
}

@compute @workgroup_size(WORKGROUP)
fn count_members(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index < world.agent_count {
        count_into_cell(index, leaf_of(index));
    }
}

@compute @workgroup_size(WORKGROUP)
fn place_members(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let counted = cell_rank_of(index);
    if counted.cell != NO_CELL {
        // A search reads all of a leaf that is within its cap, so there the order reaches no result.
        let start = start_of(counted.cell);
        var place = start + counted.rank;
        if start_of(counted.cell + 1u) - start > min(CROWDED, world.max_candidates) {
            place = place_of(counted, key_of(index));
        }
        let texels = landmark_texels(agent_landmark(index, body_at(index).id));
        textureStore(members_out, texel(2u * place), texels[0]);
        textureStore(members_out, texel(2u * place + 1u), texels[1]);
    }
}
