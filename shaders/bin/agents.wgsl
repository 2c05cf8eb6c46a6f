// Copies whole agents into the order of the grid's cells.
// needs bin/sort bin/grid shared/body

var<storage, read> motions: array<Motion>;
var<storage, read> bodies: array<Body>;
var<storage, read> memory: array<vec4f>;
var cell_starts: texture_storage_2d<r32uint, read>;
var sorted_bodies: texture_storage_2d<rgba32uint, read>;
var sorted_bodies_out: texture_storage_2d<rgba32uint, write>;
var<storage, read_write> spare_memory: array<vec4f>;

fn start_of(cell: u32) -> u32 {
    return textureLoad(cell_starts, texel(cell)).x;
}

// The last sort's copy has the ids in the order of the buffers, unless `count_agents` must write them.
fn key_of(index: u32) -> u32 {
    return scramble(textureLoad(sorted_bodies, texel(index)).x);
}

@compute @workgroup_size(WORKGROUP)
fn count_agents(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let id = bodies[index].id;
    textureStore(sorted_bodies_out, texel(index), vec4u(id));
    take_ticket(index, select(cell_of(position_of(motions[index])), NO_CELL, CHANGING && id == NOBODY));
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
    let place = place_of(ticket_of(index), scramble(body.id));
    store_sorted_motion(place, motion);
    let angles = bitcast<vec2u>(vec2f(body.orientation, select(0.0, body.rotation, TURNS)));
    textureStore(sorted_bodies_out, texel(place), vec4u(body.id, select(body.group, 0u, GROUPS == 1u), angles));
    if MEMORY_SLOTS > 0u {
        for (var slot = 0u; slot < MEMORY_SLOTS; slot++) {
            spare_memory[place * MEMORY_SLOTS + slot] = memory[index * MEMORY_SLOTS + slot];
        }
    }
}
