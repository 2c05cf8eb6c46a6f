// A motor NAME is `fn NAME(me, p, wish, turning) -> Drive`, with no `p` if it has no parameters.
// `turning` says whether an angular behaviour has a say.
// needs shared/steering

// What a motor makes of a wish.
struct Drive {
    velocity: vec3f,
    rotation: f32,
    // Whether the rotation, rather than the velocity, decides the facing.
    turning: bool,
}
