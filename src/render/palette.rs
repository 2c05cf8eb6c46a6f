//! The colours of agents, laid out as the `Palette` in `shaders/render/agent.wgsl`.

use crate::scene::{Color, Scene};
use glam::{Vec3, Vec4};

/// Counter-clockwise from +x and back to it.
const HEADINGS: [u32; 8] =
    [0xffc857, 0xff8f55, 0xfa5c84, 0xc660e0, 0x7c78ff, 0x3fa2ff, 0x2fd3e0, 0x8ee6a8];
/// From rest to the greatest speed.
const SPEEDS: [u32; 8] =
    [0x3f4fc4, 0x6c55dc, 0xa255d8, 0xd859b4, 0xfa6e85, 0xff955e, 0xffc45c, 0xfff2a8];
const GROUPS: [u32; 8] =
    [0x4cc2ff, 0xff8a4c, 0x6fe3a1, 0xf266b3, 0xffd95e, 0x9d8cff, 0xff5f5f, 0xdfe8f5];

pub(super) fn colors(scene: &Scene) -> Vec<Vec4> {
    let stock = |hex| linear(Color::from_hex(hex)).extend(0.0);
    let groups = (scene.group.iter().zip(GROUPS.into_iter().cycle()))
        .map(|(group, hex)| group.color.map_or(stock(hex), |own| linear(own).extend(1.0)));
    HEADINGS.into_iter().chain(SPEEDS).map(stock).chain(groups).collect()
}

pub(super) fn linear(Color(srgb): Color) -> Vec3 {
    Vec3::from(srgb).map(|channel| match channel <= 0.04045 {
        true => channel / 12.92,
        false => ((channel + 0.055) / 1.055).powf(2.4),
    })
}
