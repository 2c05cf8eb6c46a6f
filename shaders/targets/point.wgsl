#import shared/me

// No number in a scene is greater, so a greater limit on a search stands for no limit.
const LONGEST_LIMIT = 1e9;

// What a behaviour aims at.
struct Target {
    // False when there is nothing to aim at; the behaviour then gives nothing.
    exists: bool,
    // The offset from the steering agent, by the shortest way in a wrapping world.
    offset: vec3f,
    velocity: vec3f,
    orientation: f32,
}

fn point_target(me: Me, point: vec3f) -> Target {
    return Target(true, offset_between(me.position, point), vec3f(), 0.0);
}
