// A copy of the attributes for neighbours to read, since an agent may rewrite its own meanwhile. It
// lies in the half of the memory's double buffer that the sort has just read.
#import attributes/fields

#bind(sorted_memory) var<storage, read_write> shared_attributes: array<vec4f>;

fn shared_attribute_field(index: u32, field: u32) -> vec4f {
    return shared_attributes[index * ATTRIBUTE_FIELDS + field];
}

@compute @workgroup_size(WORKGROUP)
fn share_attributes(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    for (var field = 0u; field < ATTRIBUTE_FIELDS && index < agents_alive(); field++) {
        shared_attributes[index * ATTRIBUTE_FIELDS + field] = attribute_field(index, field);
    }
}
