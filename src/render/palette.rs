//! The colours of agents, laid out as the `Palette` in `shaders/render/agent.wgsl`.

use crate::{compile::Plan, scene::Color};
use glam::{Vec3, Vec4};

/// Counter-clockwise from +x and back to it.
const HEADINGS: [u32; 8] =
    [0xffc857, 0xff8f55, 0xfa5c84, 0xc660e0, 0x7c78ff, 0x3fa2ff, 0x2fd3e0, 0x8ee6a8];
/// From rest to the greatest speed, and from the low end of an attribute to its high end.
const SPEEDS: [u32; 8] =
    [0x3f4fc4, 0x6c55dc, 0xa255d8, 0xd859b4, 0xfa6e85, 0xff955e, 0xffc45c, 0xfff2a8];
const GROUPS: [u32; 8] =
    [0x4cc2ff, 0xff8a4c, 0x6fe3a1, 0xf266b3, 0xffd95e, 0x9d8cff, 0xff5f5f, 0xdfe8f5];

pub(super) fn colors(plan: &Plan) -> Vec<Vec4> {
    let scene = &plan.scene;
    let stock = |hex| linear(Color::from_hex(hex)).extend(0.0);
    let groups = (scene.group.iter().zip(GROUPS.into_iter().cycle()))
        .map(|(group, hex)| group.color.map_or(stock(hex), |own| linear(own).extend(1.0)));
    HEADINGS
        .into_iter()
        .chain(SPEEDS)
        .map(stock)
        .chain(groups)
        .chain(attribute_scales(plan))
        .collect()
}

fn attribute_scales(plan: &Plan) -> impl Iterator<Item = Vec4> {
    let (all, chosen) = (&plan.attributes, plan.scene.view.attribute_colors.as_ref());
    let index = chosen.and_then(|it| all.index_of(&it.attribute).ok()).unwrap_or(0);
    let [least, most] = all.start_ranges.get(index).copied().unwrap_or_default();
    let low = chosen.and_then(|it| it.low).unwrap_or(least.min(0.0));
    let high = chosen.and_then(|it| it.high).unwrap_or(most);
    let high = if (high - low).abs() < 1e-20 { (low + 1.0).max(low.next_up()) } else { high };
    plan.scene.group.iter().map(move |group| {
        let has_it = all.names.get(index).is_some_and(|name| group.attributes.contains_key(name));
        Vec4::new(index as f32, low, high, has_it.into())
    })
}

pub(super) fn linear(Color(srgb): Color) -> Vec3 {
    Vec3::from(srgb).map(|channel| match channel <= 0.04045 {
        true => channel / 12.92,
        false => ((channel + 0.055) / 1.055).powf(2.4),
    })
}
