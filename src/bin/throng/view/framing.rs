//! The camera of a window that shares its width with the panel.

use glam::Vec2;
use throng::{Scene, render::Camera};

/// Relates the window's physical pixels to the world, for one frame.
#[derive(Clone, Copy)]
pub(super) struct Framing {
    /// For the whole window, part of which lies under the panel.
    pub camera: Camera,
    pub size: [u32; 2],
}

impl Framing {
    /// Puts the middle of `camera`'s picture in the middle of the `viewport` left of the panel.
    pub fn new(mut camera: Camera, viewport: [u32; 2], size: [u32; 2]) -> Self {
        camera.pan([(viewport[0] as f32 - size[0] as f32) / 2.0, 0.0], size);
        Self { camera, size }
    }

    /// The point under a pixel. In a volume it is as deep as the focus, and kept inside the world.
    pub fn point_at(&self, pixel: [f32; 2], scene: &Scene) -> [f32; 3] {
        let mut camera = self.camera;
        let middle = Vec2::from(self.size.map(|side| side as f32)) / 2.0;
        camera.pan((middle - Vec2::from(pixel)).into(), self.size);
        if !scene.world.is_volume() {
            return camera.focus;
        }
        let (low, size) = (scene.world.origin.0, scene.world.size.0);
        [0, 1, 2].map(|axis| camera.focus[axis].max(low[axis]).min(low[axis] + size[axis]))
    }

    pub fn pixel_of(&self, point: [f32; 3]) -> Option<[f32; 2]> {
        self.camera.pixel_of(point, self.size)
    }
}
