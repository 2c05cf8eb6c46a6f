// Copies whole agents into the order of the grid's cells.
// needs bin/sort bin/grid shared/body

var<storage, read> motions: array<Motion>;
var<storage, read> bodies: array<Body>;
var<storage, read> memory: array<vec4f>;
var sorted_bodies_out: texture_storage_2d<rgba32uint, write>;
var<storage, read_write> spare_memory: array<vec4f>;

fn cell_of(motion: Motion) -> u32 {
    return cell_index(grid, folded(floor(grid_point(position_of(motion)))));
}

fn entry_of(index: u32) -> Entry {
    let id = bodies[index].id;
    return Entry(select(cell_of(motions[index]), NO_CELL, CHANGING && id == NOBODY), scramble(id));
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
    let place = place_of(Entry(cell_of(motion), scramble(body.id)));
    store_sorted_motion(place, motion);
    let angles = bitcast<vec2u>(vec2f(body.orientation, select(0.0, body.rotation, TURNS)));
    textureStore(sorted_bodies_out, texel(place), vec4u(body.id, select(body.group, 0u, GROUPS == 1u), angles));
    if MEMORY_SLOTS > 0u {
        for (var slot = 0u; slot < MEMORY_SLOTS; slot++) {
            spare_memory[place * MEMORY_SLOTS + slot] = memory[index * MEMORY_SLOTS + slot];
        }
    }
}
