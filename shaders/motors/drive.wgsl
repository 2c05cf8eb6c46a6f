// A motor NAME is `fn NAME(me, p, wish, turning) -> Drive`, with no `p` if it has no parameters.
// `turning` says whether an angular behaviour has a say.
#import shared/steering

// The motions open to a body that is bound to its facing. All zeros for one that is not.
struct Chassis {
    is_bound: bool,
    // Along the facing; negative for a body that can go backward.
    least_speed: f32,
    side_speed: f32,
    // Above 0 for a car, which keeps its manoeuvre in `slot`.
    turning_radius: f32,
    memory_field: u32,
    most_rotation: f32,
    flies: bool,
    most_climb: f32,
    most_bank: f32,
}

// What a motor makes of a wish.
struct Drive {
    velocity: vec3f,
    rotation: f32,
    // Whether the rotation, rather than the velocity, decides the facing.
    turning: bool,
    chassis: Chassis,
}
