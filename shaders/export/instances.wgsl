// Fills the instance buffer that a host program draws from, and the attributes beside it.
#import shared/unsorted

struct Instance {
    position: vec3f,
    id: u32,
    orientation: vec2u,
    group: u32,
    radius: f32,
}

#bind var<storage, read_write> instances: array<Instance>;
#bind var<storage, read_write> instance_attributes: array<f32>;

// The rotation that takes the x, y and z axes to these, worked out from its largest component.
fn quaternion(x: vec3f, y: vec3f, z: vec3f) -> vec4f {
    var rotation = vec4f(y.z - z.y, z.x - x.z, x.y - y.x, 1.0 + x.x + y.y + z.z);
    if z.z < 0.0 && x.x > y.y {
        rotation = vec4f(1.0 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y);
    } else if z.z < 0.0 {
        rotation = vec4f(x.y + y.x, 1.0 - x.x + y.y - z.z, y.z + z.y, z.x - x.z);
    } else if x.x < -y.y {
        rotation = vec4f(z.x + x.z, y.z + z.y, 1.0 - x.x - y.y + z.z, x.y - y.x);
    }
    return normalize(rotation);
}

fn in_host_axes(vector: vec3f) -> vec3f {
    return select(vector, vec3f(vector.x, vector.z, -vector.y), Y_UP);
}

@compute @workgroup_size(WORKGROUP)
fn export_instances(@builtin(global_invocation_id) invocation: vec3u) {
    let index = invocation_index(invocation);
    if index >= world.agent_count {
        return;
    }
    let is_empty = bodies[index].id == NOBODY || bodies[index].group >= OWN_GROUPS;
    for (var which = 0u; which != ATTRIBUTES; which++) {
        instance_attributes[index * ATTRIBUTES + which] = select(attribute_of(index, which), 0.0, is_empty);
    }
    if is_empty {
        instances[index] = Instance(vec3f(), NOBODY, vec2u(), 0u, 0.0);
        return;
    }
    let me = load_me(index);
    var position = me.position;
    if HAS_HEIGHT {
        position.z = recall(me, HEIGHT_FIELD).x;
    }
    let rotation = quaternion(me.forward, me.left, me.up);
    let axis = in_host_axes(rotation.xyz);
    let packed = vec2u(pack2x16snorm(axis.xy), pack2x16snorm(vec2f(axis.z, rotation.w)));
    instances[index] = Instance(in_host_axes(position), me.id, packed, me.group, me.radius);
}
