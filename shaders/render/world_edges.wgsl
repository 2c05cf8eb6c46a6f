// The twelve edges of a closed volume.
#import render/lens shared/world

const EDGE_COLOR = vec3f(0.06, 0.085, 0.16);

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    // Four edges run along each axis; the lowest bit picks the end.
    let bits = vec3f((vec3u(index) >> vec3u(0u, 1u, 2u)) & vec3u(1u));
    let corner = select(select(bits, bits.zxy, index >= 8u), bits.yzx, index >= 16u);
    return project(world.origin + corner * world.size);
}

@fragment
fn fragment() -> @location(0) vec4f {
    return output_color(EDGE_COLOR, 1.0);
}
