// Copies whole agents into the order of the grid's cells.
#import bin/sort bin/grid shared/body

#bind var<storage, read> motions: array<Motion>;
#bind var<storage, read> bodies: array<Body>;
#bind var<storage, read> memory: array<vec4f>;
#read_as_storage r32uint
#bind var cell_starts: texture_2d<u32>;
#bind var<storage, read_write> sorted_memory: array<vec4f>;

fn start_of(cell: u32) -> u32 {
    return textureLoad(cell_starts, texel(cell), 0).x;
}

fn key_of(index: u32) -> u32 {
    return scramble(bodies[index].id);
}

@compute @workgroup_size(WORKGROUP)
fn count_agents(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let id = bodies[index].id;
    count_into_cell(index, select(cell_of(position_of(motions[index])), NO_CELL, CHANGING && id == NOBODY));
}

@compute @workgroup_size(WORKGROUP)
fn move_agents(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let motion = motions[index];
    let body = bodies[index];
    if CHANGING && body.id == NOBODY {
        return;
    }
    let place = place_of(cell_rank_of(index), scramble(body.id));
    store_sorted_motion(place, motion);
    store_sorted_body(place, body);
    if HAS_CLAIM {
        store_sorted_signal(place, memory[index * MEMORY_FIELDS + CLAIM_FIELD], memory[index * MEMORY_FIELDS + ERRAND_FIELD]);
    }
    if MEMORY_FIELDS > 0u {
        for (var field = 0u; field < MEMORY_FIELDS; field++) {
            sorted_memory[place * MEMORY_FIELDS + field] = memory[index * MEMORY_FIELDS + field];
        }
    }
}
