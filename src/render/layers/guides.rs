//! Corridors, flows and paths.

use super::layer::Layer;
use crate::compile::Plan;
use crate::geometry::{FlowField, Polyline};
use crate::render::mark::Mark;
use crate::scene::{BehaviourKind, Edges, PathMode};
use glam::{UVec3, Vec3};

const CORRIDOR: u32 = 0x19233a;
const FLOW: u32 = 0x35507a;
const PATH: u32 = 0x62789f;
/// Arrows along the longest side of a flow, in a plane and in a volume.
const ARROWS: [f32; 2] = [40.0, 9.0];

pub(super) fn layer(plan: &Plan) -> Option<Layer> {
    let mut marks = Vec::new();
    for behaviour in plan.groups.iter().flat_map(|group| group.root.tree()) {
        if let BehaviourKind::FollowPath(p) = &behaviour.kind
            && p.mode == PathMode::Corridor
        {
            marks
                .extend(lines(plan, &p.polyline, CORRIDOR).map(|line| line.widened(p.radius, 0.0)));
        }
    }
    marks.extend(plan.guides.flows.values().flat_map(|field| arrows(plan, field)));
    for path in plan.guides.paths.values() {
        marks.extend(lines(plan, path, PATH));
        let ends = [0, path.segments()].map(|end| path.points[end].truncate());
        let dots = ends.map(|end| Mark::dot(end + shift(plan, end), PATH).widened(0.0, 2.5));
        marks.extend(dots.into_iter().filter(|_| !path.closed));
    }
    Layer::of_marks(&marks)
}

/// The offset that brings a point into a wrapping world. A point on the border stays there.
fn shift(plan: &Plan, point: Vec3) -> Vec3 {
    let inside = point.cmpge(plan.space.origin) & point.cmple(plan.space.origin + plan.space.size);
    match plan.edges() {
        Edges::Wrap => Vec3::select(inside, Vec3::ZERO, plan.space.wrapped(point) - point),
        _ => Vec3::ZERO,
    }
}

/// A segment that crosses a seam is cut there.
fn lines<'a>(plan: &'a Plan, path: &'a Polyline, color: u32) -> impl Iterator<Item = Mark> + 'a {
    path.points.windows(2).flat_map(move |pair| {
        let (start, end) = (pair[0].truncate(), pair[1].truncate());
        let mut cuts = vec![0.0, 1.0];
        if plan.space.wraps {
            let [from, to] =
                [start, end].map(|point| (point - plan.space.origin) * plan.space.inverse_size());
            let shares = (from.max(to).floor() - from) / (to - from);
            cuts.extend(shares.to_array().into_iter().filter(|share| 0.0 < *share && *share < 1.0));
            cuts.sort_by(f32::total_cmp);
        }
        (1..cuts.len()).map(move |index| {
            let [start, end] = [cuts[index - 1], cuts[index]].map(|share| start.lerp(end, share));
            let shift = shift(plan, start.midpoint(end));
            Mark::line(start + shift, end + shift, color)
        })
    })
}

/// The fastest arrow nearly fills its cell.
fn arrows(plan: &Plan, field: &FlowField) -> Vec<Mark> {
    let size = field.max - field.min;
    let spacing = size.max_element().max(1e-9) / ARROWS[usize::from(plan.space.volume)];
    let cells = (size / spacing).round().as_uvec3().max(UVec3::ONE);
    let samples: Vec<_> = (0..cells.element_product())
        .map(|index| UVec3::new(index, index / cells.x, index / (cells.x * cells.y)) % cells)
        .map(|cell| field.min + size * (cell.as_vec3() + 0.5) / cells.as_vec3())
        .map(|place| (place, field.flow_at(place)))
        .collect();
    let fastest = samples.iter().map(|(_, velocity)| velocity.length()).fold(1e-9, f32::max);
    let arrow = |(place, velocity): (Vec3, Vec3)| {
        let half = velocity / fastest * spacing * if plan.space.volume { 0.25 } else { 0.4 };
        Mark::arrow(place - half, place + half, FLOW)
    };
    samples.into_iter().map(arrow).collect()
}
