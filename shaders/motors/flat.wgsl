// A move in a scene with no platforms and no jumps.

fn moved_over_ground(me: Me, travel: vec3f, velocity: vec3f) -> Move {
    return moved_by(me, travel, velocity);
}
