// Copies the agents with the wanted ids into small buffers, so that little has to be read back.
#import shared/unsorted

// In rising order.
#bind var<storage, read> wanted_ids: array<u32>;
#bind var<storage, read_write> picked_motions: array<Motion>;
#bind var<storage, read_write> picked_bodies: array<Body>;
#bind var<storage, read_write> picked_memory: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn pick(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let body = bodies[index];
    var low = 0u;
    var high = arrayLength(&wanted_ids) - 1u;
    while low < high {
        let middle = (low + high) / 2u;
        if wanted_ids[middle] < body.id {
            low = middle + 1u;
        } else {
            high = middle;
        }
    }
    if wanted_ids[low] == body.id && body.id != NOBODY {
        picked_motions[low] = motions[index];
        picked_bodies[low] = body;
        for (var field = 0u; field != MEMORY_FIELDS; field++) {
            picked_memory[low * MEMORY_FIELDS + field] = memory[index * MEMORY_FIELDS + field];
        }
    }
}
