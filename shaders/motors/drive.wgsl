// A motor NAME is `fn NAME(me, p, wish, turning) -> Drive`, with no `p` if it has no parameters.
// `turning` says whether an angular behaviour is active.
#import shared/steering

// The motions open to a body that is bound to its facing. All zeros for one that is not.
struct Chassis {
    is_bound_to_facing: bool,
    // Along the facing; negative for a body that can go backward.
    min_speed: f32,
    side_speed: f32,
    // Above 0 for a car, which keeps its back-off manoeuvre in `memory_field`.
    turning_radius: f32,
    memory_field: u32,
    max_rotation: f32,
    flies: bool,
    max_climb: f32,
    max_bank: f32,
}

// A motor's output: the velocity and the rotation for this step.
struct Drive {
    velocity: vec3f,
    rotation: f32,
    // Whether the rotation, rather than the velocity, decides the facing.
    turning: bool,
    chassis: Chassis,
}
