// A grid of velocities.
#import shared/world shared/texel

struct Field {
    first: u32,
    columns: u32,
    rows: u32,
    layers: u32,
    // The place of the first node.
    low: vec3f,
    cells_per_length: vec3f,
}

#bind var flow_vectors: texture_2d<f32>;

fn flow_node(field: Field, x: u32, y: u32, z: u32) -> vec3f {
    return textureLoad(flow_vectors, texel(field.first + (z * field.rows + y) * field.columns + x), 0).xyz;
}

fn flow_in_layer(field: Field, low: vec3u, high: vec3u, share: vec3f, z: u32) -> vec3f {
    let near = mix(flow_node(field, low.x, low.y, z), flow_node(field, high.x, low.y, z), share.x);
    let far = mix(flow_node(field, low.x, high.y, z), flow_node(field, high.x, high.y, z), share.x);
    return mix(near, far, share.y);
}

// The velocity at a point, interpolated. Beyond the grid, the nearest edge holds.
fn flow_at(field: Field, place: vec3f) -> vec3f {
    let last = vec3u(field.columns, field.rows, field.layers) - 1u;
    let in_cells = clamp((place - field.low) * field.cells_per_length, vec3f(), vec3f(last));
    let low = vec3u(in_cells);
    let high = min(low + 1u, last);
    let share = fract(in_cells);
    let below = flow_in_layer(field, low, high, share, low.z);
    if VOLUME {
        return mix(below, flow_in_layer(field, low, high, share, high.z), share.z);
    }
    return in_space(below);
}
