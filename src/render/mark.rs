//! Lines, bands, rings and arrows for a layer to draw. Twin of `shaders/render/marks.wgsl`.

use super::palette;
use crate::scene::Color;
use bytemuck::{Pod, Zeroable};
use glam::Vec3;

/// As in `shaders/render/stroke.wgsl`.
const BAND: u32 = 1;
const RING: u32 = 2;
const ARROW: u32 = 3;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Mark {
    start: Vec3,
    end: Vec3,
    /// Half of the width is this length in the world, plus `pixels`.
    radius: f32,
    pixels: f32,
    kind: u32,
    color: [f32; 4],
}

impl Mark {
    pub const ATTRIBUTES: [wgpu::VertexAttribute; 6] = wgpu::vertex_attr_array![
        0 => Float32x3, 1 => Float32x3, 2 => Float32, 3 => Float32, 4 => Uint32, 5 => Float32x4
    ];

    /// A thin line with round ends. Colours are sRGB, as `0xRRGGBB`.
    pub fn line(start: Vec3, end: Vec3, color: u32) -> Self {
        let color = palette::linear(Color::from_hex(color)).extend(1.0).into();
        Self { start, end, radius: 0.0, pixels: 0.6, kind: BAND, color }
    }

    pub fn arrow(start: Vec3, end: Vec3, color: u32) -> Self {
        Self { kind: ARROW, pixels: 0.5, ..Self::line(start, end, color) }
    }

    /// A disc that faces the eye; give it a size with [`Mark::widened`].
    pub fn dot(center: Vec3, color: u32) -> Self {
        Self::line(center, center, color)
    }

    /// A circle that faces the eye; give it a size with [`Mark::widened`].
    pub fn ring(center: Vec3, color: u32) -> Self {
        Self { kind: RING, ..Self::dot(center, color) }
    }

    /// With a half width of `radius` in the world plus so many `pixels`.
    pub fn widened(self, radius: f32, pixels: f32) -> Self {
        Self { radius, pixels, ..self }
    }
}
