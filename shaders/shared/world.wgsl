// The scene's numbers, and the shape of its space.

const OPEN = 0u;
const WRAP = 1u;
const BOUNCE = 2u;

const WORKGROUP = 256u;

struct World {
    origin: vec3f,
    dt: f32,
    size: vec3f,
    seed: u32,
    inverse_size: vec3f,
    // Entries in the agents' buffers. Where agents come and go, some are empty.
    agent_count: u32,
    // Invocations in one row of a dispatch; more agents than a row holds take several.
    dispatch_width: u32,
    max_candidates: u32,
    gravity: f32,
    // Added to an index to hide it from the compiler: see `#opaque_zero` in the preprocessor.
    zero: u32,
    @size(16) first_emitted_id: u32,
}

#bind var<uniform> world: World;
#opaque_zero world.zero

fn invocation_index(invocation: vec3u) -> u32 {
    return invocation.y * world.dispatch_width + invocation.x;
}

// A constant zero lets the compiler drop every z from a plane's arithmetic.
fn in_space(vector: vec3f) -> vec3f {
    return vec3f(vector.xy, select(0.0, vector.z, VOLUME));
}

// Compilers may not drop the product of two zeros.
fn length_squared(vector: vec3f) -> f32 {
    return select(dot(vector.xy, vector.xy), dot(vector, vector), VOLUME);
}

// The shortest way from one point to another.
fn offset_between(start: vec3f, end: vec3f) -> vec3f {
    let offset = end - start;
    if EDGES == WRAP {
        return in_space(offset - world.size * round(offset * world.inverse_size));
    }
    return in_space(offset);
}

fn wrapped(point: vec3f) -> vec3f {
    let inside = point - floor((point - world.origin) * world.inverse_size) * world.size;
    // Rounding can leave the result on the far border, which is the near one.
    let outside = (inside >= world.origin + world.size) | (inside < world.origin);
    return select(inside, world.origin, outside);
}
