/// What a motor makes of a wish.
pub(crate) struct Drive {
    pub velocity: glam::Vec3,
    pub rotation: f32,
    /// Whether the rotation, rather than the velocity, decides the facing.
    pub turning: bool,
}
