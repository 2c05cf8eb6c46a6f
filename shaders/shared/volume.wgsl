// What a neighbour search reads of an agent in a volume: 32 bytes.

struct Motion {
    position: vec3f,
    velocity: vec3f,
}

fn position_of(motion: Motion) -> vec3f {
    return motion.position;
}

fn velocity_of(motion: Motion) -> vec3f {
    return motion.velocity;
}

fn make_motion(position: vec3f, velocity: vec3f) -> Motion {
    return Motion(position, velocity);
}
