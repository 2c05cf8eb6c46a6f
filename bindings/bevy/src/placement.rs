//! Between a scene's coordinates and Bevy's.

use bevy::{math::Affine3A, prelude::*};
use std::f32::consts::FRAC_PI_2;

/// Where a scene lies in Bevy's world.
#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    world_from_scene: Affine3A,
    scene_from_world: Affine3A,
    pub is_volume: bool,
}

impl Placement {
    pub fn new(transform: &GlobalTransform, is_volume: bool) -> Self {
        let y_up = Affine3A::from_mat3(Mat3::from_cols(Vec3::X, Vec3::NEG_Z, Vec3::Y));
        let world_from_scene = transform.affine() * y_up;
        Self { world_from_scene, scene_from_world: world_from_scene.inverse(), is_volume }
    }

    /// In a plane, the point straight below or above.
    pub fn point_in_scene(&self, point: Vec3) -> [f32; 3] {
        self.flattened(self.scene_from_world.transform_point3(point))
    }

    pub fn vector_in_scene(&self, vector: Vec3) -> [f32; 3] {
        self.flattened(self.scene_from_world.transform_vector3(vector))
    }

    pub fn point_in_world(&self, point: impl Into<Vec3>) -> Vec3 {
        self.world_from_scene.transform_point3(point.into())
    }

    /// The rotation of an entity whose forward is that of the agent.
    pub fn rotation_in_world(&self, agent: &throng::Agent) -> Quat {
        let velocity = Vec3::from(agent.velocity);
        let pitch = if self.is_volume { velocity.z.atan2(velocity.xy().length()) } else { 0.0 };
        let turn = Quat::from_rotation_z(agent.orientation - FRAC_PI_2);
        let (_, placed, _) = self.world_from_scene.to_scale_rotation_translation();
        placed * turn * Quat::from_rotation_x(FRAC_PI_2 + pitch)
    }

    fn flattened(&self, vector: Vec3) -> [f32; 3] {
        if self.is_volume { vector.into() } else { [vector.x, vector.y, 0.0] }
    }
}
