use crate::scene::binding::MemoryField;

/// The motions open to a body that is bound to its facing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Chassis {
    /// Along the facing; negative for a body that can go backward.
    pub min_speed: f32,
    pub side_speed: f32,
    /// Above 0 for a car, which keeps its back-off manoeuvre in `memory_field`.
    pub turning_radius: f32,
    pub memory_field: MemoryField,
    pub max_rotation: f32,
    pub flies: bool,
    pub max_climb: f32,
    pub max_bank: f32,
}

/// A motor's output: the velocity and the rotation for this step.
#[derive(Clone, Copy)]
pub(crate) struct Drive {
    pub velocity: glam::Vec3,
    pub rotation: f32,
    /// Whether the rotation, rather than the velocity, decides the facing.
    pub turning: bool,
    pub chassis: Option<Chassis>,
}
