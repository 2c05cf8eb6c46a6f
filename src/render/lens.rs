//! Twin of the struct in `shaders/render/lens.wgsl`.

use super::Camera;
use crate::scene::View;
use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use wgpu::TextureFormat;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Lens {
    pub eye: Vec3,
    pub scale: f32,
    pub right: Vec3,
    pub focus_depth: f32,
    pub up: Vec3,
    pub agent_scale: f32,
    pub forward: Vec3,
    pub color_by: u32,
    pub size: [f32; 2],
    pub encode: u32,
    padding: u32,
}

impl Lens {
    pub fn new(camera: &Camera, view: &View, size: [u32; 2], format: TextureFormat) -> Self {
        use TextureFormat::{Rg11b10Ufloat, Rgba16Float, Rgba32Float};
        let takes_linear =
            format.is_srgb() || matches!(format, Rgba16Float | Rgba32Float | Rg11b10Ufloat);
        let [right, up, forward] = camera.axes();
        Self {
            eye: camera.eye(),
            scale: camera.scale(size),
            right,
            focus_depth: camera.focus_depth(),
            up,
            agent_scale: view.agent_scale,
            forward,
            color_by: view.color_by as u32,
            size: size.map(|pixels| pixels as f32),
            encode: (!takes_linear).into(),
            padding: 0,
        }
    }
}
