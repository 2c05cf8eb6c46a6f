//! An inspection, drawn over the scene.

use super::rows::rows;
use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};
use glam::Vec3;
use throng::inspect::{Inspection, Probe, Wish};
use throng::render::Camera;

pub(super) const WISH: Color32 = Color32::WHITE;
pub(super) const NEIGHBOUR: Color32 = Color32::from_rgb(0x9d, 0xb4, 0xdc);
pub(super) const PROBE: Color32 = Color32::from_rgb(0xd8, 0xd0, 0xa8);
pub(super) const HIT: Color32 = Color32::from_rgb(0xff, 0x50, 0x40);
pub(super) const TARGET: Color32 = Color32::from_rgb(0xff, 0xb0, 0xe0);
pub(super) const PATH: Color32 = Color32::from_rgb(0x9c, 0xff, 0xe0);
pub(super) const SLOT: Color32 = Color32::from_rgb(0xc0, 0xb0, 0xff);
/// Drawn under a line, so that the line stands out against a crowd of any colour.
const OUTLINE: Color32 = Color32::from_black_alpha(190);
const DIMMED: Color32 = Color32::from_black_alpha(170);

/// The longest arrow, in points.
const ARROW: f32 = 80.0;
/// Arrows are not magnified beyond this share of the agent's limit, or noise would look large.
const MIN_FULL_ARROW: f32 = 0.1;
/// More lines than this would hide the agent.
const MAX_NEIGHBOURS: usize = 200;

/// The scene's picture, as egui paints on it.
pub(super) struct Canvas<'a> {
    pub painter: &'a Painter,
    pub camera: &'a Camera,
    /// In pixels.
    pub size: [u32; 2],
}

impl Canvas<'_> {
    /// The agent has moved by `drift` since it was inspected, so nearby marks move by as much.
    pub fn draw(&self, inspection: &Inspection, drift: Vec3, agent_scale: f32) {
        let near = |point: [f32; 3]| Vec3::from(point) + drift;
        let place = near(inspection.agent.position);
        let Some(middle) = self.at(place) else { return };
        let body = inspection.radius * agent_scale;
        let ring = (1.3 * body * self.scale_at(place)).max(7.0);

        self.dim_outside(
            middle,
            ring.max(neighbourhood_radius(inspection) * self.scale_at(place)) + 4.0,
        );
        self.circle(place, inspection.sight, 0.0, NEIGHBOUR.gamma_multiply(0.6));
        for neighbour in inspection.neighbours.iter().take(MAX_NEIGHBOURS) {
            let faint = Stroke::new(1.0, NEIGHBOUR.gamma_multiply(0.45));
            let ends = self.segment(place, near(neighbour.position));
            ends.map(|ends| self.painter.line_segment(ends, faint));
            self.circle(near(neighbour.position), body, 0.0, NEIGHBOUR);
        }
        let way = inspection.waypoint.iter().chain(&inspection.path).map(|&corner| corner.into());
        let way = Vec::from_iter(std::iter::once(place).chain(way));
        way.windows(2).for_each(|ends| self.line(ends[0], ends[1], PATH));
        inspection.waypoint.inspect(|&point| self.dot(point.into(), PATH));
        let aims = inspection.targets.iter().map(|point| (point, TARGET));
        for (&point, color) in aims.chain(inspection.slot.iter().map(|point| (point, SLOT))) {
            if let Some(ends) = self.segment(place, point.into()) {
                self.painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, color), 4.0, 5.0));
            }
            self.circle(point.into(), 0.0, 9.0, color);
        }
        inspection.probes.iter().for_each(|probe| self.probe(probe, drift));

        self.painter.circle_stroke(middle, ring, Stroke::new(4.0, OUTLINE));
        self.painter.circle_stroke(middle, ring, Stroke::new(1.5, WISH));
        self.wishes(inspection, place, ring);
    }

    /// Dims all but a circle. Among thousands of bright agents the marks would be lost.
    fn dim_outside(&self, middle: Pos2, radius: f32) {
        const SIDES: u32 = 48;
        let area = self.painter.clip_rect();
        let beyond = 2.0 * (radius + middle.distance(area.center()) + area.size().length());
        let mut mesh = egui::Mesh::default();
        for side in 0..SIDES {
            let outward = Vec2::angled(side as f32 / SIDES as f32 * std::f32::consts::TAU);
            for (reach, color) in
                [(radius, Color32::TRANSPARENT), (radius + 12.0, DIMMED), (beyond, DIMMED)]
            {
                mesh.colored_vertex(middle + outward * reach, color);
            }
            for band in 0..2 {
                let [here, next] = [side, (side + 1) % SIDES].map(|side| 3 * side + band);
                mesh.indices.extend([here, here + 1, next, next, here + 1, next + 1]);
            }
        }
        self.painter.add(mesh);
    }

    fn probe(&self, probe: &Probe, drift: Vec3) {
        let [start, end] = [probe.start, probe.end].map(|point| Vec3::from(point) + drift);
        let color = if probe.hit.is_some() { HIT } else { PROBE };
        self.line(start, end, color);
        self.circle(end, probe.radius, 0.0, color);
        if let Some(hit) = probe.hit {
            let point = Vec3::from(hit.point);
            self.line(point, point + Vec3::from(hit.normal) * 14.0 / self.scale_at(point), HIT);
            self.dot(point, HIT);
        }
    }

    /// The wish, and over it each behaviour's share, all to one scale.
    fn wishes(&self, inspection: &Inspection, place: Vec3, ring: f32) {
        let mut arrows = Vec::from_iter(rows(inspection).iter().filter_map(|row| {
            Some((row.contribution.share, row.color?, if row.is_chosen { 3.0 } else { 2.0 }))
        }));
        let length = |wish: &Wish| Vec3::from(wish.linear).length();
        arrows.sort_by(|a, b| length(&b.0).total_cmp(&length(&a.0)));
        arrows.insert(0, (inspection.wish, WISH, 5.0));
        let least = (MIN_FULL_ARROW * inspection.limit).max(1e-9);
        let longest = arrows.iter().map(|arrow| length(&arrow.0)).fold(least, f32::max);
        let most_turn = arrows.iter().map(|arrow| arrow.0.angular.abs()).fold(0.1, f32::max);
        let Some(middle) = self.at(place) else { return };
        let mut arc_radius = ring;
        for (wish, color, width) in arrows {
            let reach = Vec3::from(wish.linear) / longest * ARROW / self.scale_at(place);
            if let Some(way) = self.at(place + reach).map(|tip| tip - middle) {
                let start = middle + way.normalized() * ring;
                self.arrow(vec![start, start + way], Stroke::new(width, color));
            }
            if wish.angular != 0.0 && color != WISH {
                arc_radius += 7.0;
                let turn = wish.angular / most_turn * std::f32::consts::FRAC_PI_2;
                let angle = |step: u8| inspection.agent.orientation + turn * f32::from(step) / 12.0;
                let arc = (0..=12).map(|step| middle + Vec2::angled(-angle(step)) * arc_radius);
                self.arrow(arc.collect(), Stroke::new(2.0, color));
            }
        }
    }

    /// A line through the points, with a head past the last.
    fn arrow(&self, points: Vec<Pos2>, stroke: Stroke) {
        let [first, .., before, last] = *[&points[..1], &points].concat() else { return };
        if first.distance(last) < 1.5 {
            return;
        }
        let along = (last - before).normalized() * (2.5 + stroke.width);
        let head = vec![last + along * 1.7, last + along.rot90(), last - along.rot90()];
        self.painter.line(points.clone(), Stroke::new(stroke.width + 2.0, OUTLINE));
        self.painter.add(Shape::convex_polygon(head, stroke.color, Stroke::new(1.0, OUTLINE)));
        self.painter.line(points, stroke);
    }

    fn line(&self, start: Vec3, end: Vec3, color: Color32) {
        if let Some(ends) = self.segment(start, end) {
            self.painter.line_segment(ends, Stroke::new(3.5, OUTLINE));
            self.painter.line_segment(ends, Stroke::new(1.5, color));
        }
    }

    fn dot(&self, center: Vec3, color: Color32) {
        self.at(center).map(|at| self.painter.circle(at, 3.5, color, Stroke::new(1.0, OUTLINE)));
    }

    /// Its radius is a length in the world plus `points` on the screen.
    fn circle(&self, center: Vec3, radius: f32, points: f32, color: Color32) {
        let radius = radius * self.scale_at(center) + points;
        if let Some(at) = self.at(center).filter(|_| radius >= 1.0) {
            self.painter.circle_stroke(at, radius, Stroke::new(1.0, color));
        }
    }

    fn at(&self, point: Vec3) -> Option<Pos2> {
        let pixel = self.camera.pixel_of(point.into(), self.size)?;
        Some(Pos2::from(pixel) / self.painter.pixels_per_point())
    }

    /// Points for each unit of length.
    fn scale_at(&self, point: Vec3) -> f32 {
        self.camera.pixels_per_unit(point.into(), self.size) / self.painter.pixels_per_point()
    }

    /// The part of a line that is in the picture.
    fn segment(&self, start: Vec3, end: Vec3) -> Option<[Pos2; 2]> {
        // An end behind the eye cannot be projected, so the line is halved until it can.
        let toward_end = (0..16).map(|halvings| start.lerp(end, 0.5_f32.powi(halvings)));
        let end = toward_end.filter_map(|point| self.at(point)).next()?;
        clipped([self.at(start)?, end], self.painter.clip_rect().expand(8.0))
    }
}

/// How far away the furthest neighbour is.
pub(super) fn neighbourhood_radius(inspection: &Inspection) -> f32 {
    let place = Vec3::from(inspection.agent.position);
    inspection.neighbours.last().map_or(0.0, |furthest| place.distance(furthest.position.into()))
}

/// A far target, zoomed in on, would otherwise take millions of dashes.
fn clipped([start, end]: [Pos2; 2], bounds: Rect) -> Option<[Pos2; 2]> {
    let (way, mut span) = (end - start, vec2(0.0, 1.0));
    for axis in 0..2 {
        let [a, b] = [bounds.min, bounds.max].map(|side| (side[axis] - start[axis]) / way[axis]);
        span = vec2(span.x.max(a.min(b)), span.y.min(a.max(b)));
    }
    (span.x <= span.y).then(|| [start + way * span.x, start + way * span.y])
}

#[test]
fn a_line_is_cut_to_the_picture() {
    use egui::pos2;
    let bounds = Rect::from_min_max(Pos2::ZERO, pos2(8.0, 8.0));
    let across = clipped([pos2(-8.0, 4.0), pos2(24.0, 4.0)], bounds);
    assert_eq!(across, Some([pos2(0.0, 4.0), pos2(8.0, 4.0)]));
    assert_eq!(clipped([pos2(-8.0, 9.0), pos2(24.0, 9.0)], bounds), None);
}
