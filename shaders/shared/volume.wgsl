// What a neighbour search reads of an agent in a volume: 32 bytes.
#import shared/texel

struct Motion {
    position: vec3f,
    velocity: vec3f,
}

#read_as_storage rgba32float
#bind var sorted_motions: texture_2d<f32>;
#bind(sorted_motions) var sorted_motions_out: texture_storage_2d<rgba32float, write>;

fn position_of(motion: Motion) -> vec3f {
    return motion.position;
}

fn velocity_of(motion: Motion) -> vec3f {
    return motion.velocity;
}

fn make_motion(position: vec3f, velocity: vec3f) -> Motion {
    return Motion(position, velocity);
}

fn sorted_motion(index: u32) -> Motion {
    let at = texel(2u * index);
    return Motion(textureLoad(sorted_motions, at, 0).xyz, textureLoad(sorted_motions, at + vec2u(1u, 0u), 0).xyz);
}

fn store_sorted_motion(index: u32, motion: Motion) {
    textureStore(sorted_motions_out, texel(2u * index), vec4f(motion.position, 0.0));
    textureStore(sorted_motions_out, texel(2u * index + 1u), vec4f(motion.velocity, 0.0));
}
