// Sorts whole agents by grid cell, from one set of buffers into the other.
// needs bin/sort bin/grid shared/body

var<storage, read> motions: array<Motion>;
var<storage, read> bodies: array<Body>;
var<storage, read> memory: array<vec4f>;
var<storage, read_write> spare_motions: array<Motion>;
var<storage, read_write> spare_bodies: array<Body>;
var<storage, read_write> spare_memory: array<vec4f>;

fn cell_of(index: u32) -> u32 {
    return cell_index(folded(floor(grid_point(position_of(motions[index])))));
}

@compute @workgroup_size(WORKGROUP)
fn move_agents(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let place = places[index];
    spare_motions[place] = motions[index];
    spare_bodies[place] = bodies[index];
    if MEMORY_SLOTS > 0u {
        for (var slot = 0u; slot < MEMORY_SLOTS; slot++) {
            spare_memory[place * MEMORY_SLOTS + slot] = memory[index * MEMORY_SLOTS + slot];
        }
    }
}
