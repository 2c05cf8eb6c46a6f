//! Platforms, zones, the arcs of jumps, and how far above the ground agents are.

use super::agents;
use super::layer::{Layer, Shape, Stream};
use crate::compile::{AgentField, Area, Plan, PlatformParams};
use crate::render::mark::Mark;
use crate::scene::binding::{JumpKind, JumpParams};
use glam::Vec3;

const GUIDE: u32 = 0x6d7ea8;
/// As in `shaders/render/lens.wgsl`.
const LIFT: f32 = 0.5;
const DASHES: u8 = 12;

pub(super) fn platforms(plan: &Plan) -> Option<Layer> {
    let attributes = wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32].into();
    (!plan.terrain.platforms.is_empty()).then(|| Layer {
        streams: vec![Stream {
            buffer: None,
            stride: size_of::<PlatformParams>() as u64,
            attributes,
        }],
        contents: bytemuck::cast_slice(&plan.terrain.platforms).to_vec(),
        ..Layer::new("render/platforms", Shape::Square)
    })
}

pub(super) fn zones(plan: &Plan) -> Option<Layer> {
    let attributes =
        wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x2].into();
    (!plan.terrain.zones.is_empty() && !plan.space.volume).then(|| Layer {
        streams: vec![Stream { buffer: None, stride: size_of::<Area>() as u64, attributes }],
        contents: bytemuck::cast_slice(&plan.terrain.zones).to_vec(),
        ..Layer::new("render/zones", Shape::Square)
    })
}

pub(super) fn jumps(plan: &Plan) -> Option<Layer> {
    let marks = plan.terrain.jumps.values().flat_map(|site| marks(site, plan.scene.gravity));
    Layer::of_marks(&Vec::from_iter(marks))
}

pub(super) fn plumb_lines(plan: &Plan) -> Option<Layer> {
    let layer = Layer::new("render/plumb_lines", Shape::Square);
    let instances = |plan: &Plan| plan.census.capacity;
    plan.memory.find(AgentField::Height).map(|_| Layer {
        streams: agents::streams(plan),
        instances,
        ..layer
    })
}

fn marks(site: &JumpParams, gravity: f32) -> Vec<Mark> {
    if site.kind == JumpKind::Hole {
        let corner = |n: usize| {
            site.place
                + site.span
                    * Vec3::new([-1.0, 1.0, 1.0, -1.0][n % 4], [-1.0, -1.0, 1.0, 1.0][n % 4], 0.0)
        };
        return (0..4).map(|n| Mark::line(corner(n), corner(n + 1), GUIDE)).collect();
    }
    let on_the_arc = |share: f32| {
        let time = share * site.flight;
        let z = site.height + (site.vertical_speed - 0.5 * gravity * time) * time;
        site.place + site.span * time + Vec3::Y * z * LIFT
    };
    let dash = |n: u8| [0.0, 0.6].map(|part| on_the_arc((f32::from(n) + part) / f32::from(DASHES)));
    let mut marks =
        Vec::from_iter((0..DASHES).map(dash).map(|[start, end]| Mark::line(start, end, GUIDE)));
    marks.push(Mark::ring(on_the_arc(0.0), GUIDE).widened(site.takeoff_radius, 0.0));
    marks.push(Mark::ring(on_the_arc(1.0), GUIDE).widened(site.landing_radius, 0.0));
    marks
}
