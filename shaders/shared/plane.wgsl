// What a neighbour search reads of an agent in a plane: 16 bytes.

struct Motion {
    position_and_velocity: vec4f,
}

fn position_of(motion: Motion) -> vec3f {
    return vec3f(motion.position_and_velocity.xy, 0.0);
}

fn velocity_of(motion: Motion) -> vec3f {
    return vec3f(motion.position_and_velocity.zw, 0.0);
}

fn make_motion(position: vec3f, velocity: vec3f) -> Motion {
    return Motion(vec4f(position.xy, velocity.xy));
}
