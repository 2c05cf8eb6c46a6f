// What a neighbour search reads of an agent in a plane: 16 bytes.
#import shared/texel

struct Motion {
    position_and_velocity: vec4f,
}

#read_as_storage rgba32float
#bind var sorted_motions: texture_2d<f32>;
#bind(sorted_motions) var sorted_motions_out: texture_storage_2d<rgba32float, write>;

fn position_of(motion: Motion) -> vec3f {
    return vec3f(motion.position_and_velocity.xy, 0.0);
}

fn velocity_of(motion: Motion) -> vec3f {
    return vec3f(motion.position_and_velocity.zw, 0.0);
}

fn make_motion(position: vec3f, velocity: vec3f) -> Motion {
    return Motion(vec4f(position.xy, velocity.xy));
}

fn sorted_motion(index: u32) -> Motion {
    return Motion(textureLoad(sorted_motions, texel(index), 0));
}

fn store_sorted_motion(index: u32, motion: Motion) {
    textureStore(sorted_motions_out, texel(index), motion.position_and_velocity);
}
