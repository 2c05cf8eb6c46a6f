//! Places on a path, each known by its distance along it. The memory field's x is the agent's last
//! such distance, and its y is 1 once x is set.

use crate::compile::Plan;
use crate::cpu::shared::*;
use crate::geometry::Polyline;
use crate::scene::binding::MemoryField;
use std::ops::Range;

/// The most segments that one search examines.
const PATH_SEARCH: usize = 1024;
/// Distances that differ by less than this share of the coordinates are a tie.
const PATH_TIE: f32 = 2e-6;

/// Where an agent is on a path, and where it goes next.
pub(crate) struct Waypoint {
    /// The point of the path that is nearest to the probe.
    pub nearest: Vec3,
    /// The point further on.
    pub ahead: Vec3,
    /// The length of an open path beyond that point.
    pub beyond: Option<f32>,
}

/// Moves the agent's place on the path to the point nearest to `probe`, and looks ahead from there.
pub(crate) fn next_on_path(
    me: &Me,
    path: &Polyline,
    memory_field: MemoryField,
    probe: Vec3,
    look_ahead: f32,
    may_go_back: bool,
) -> Waypoint {
    let search = |probe| Search { plan: me.plan, path, probe };
    let last = me.recall(memory_field);
    let along =
        if last.y == 0.0 { within(path, search(me.position).nearest_overall()) } else { last.x };
    // On a small loop, a point too far ahead would come round behind the agent.
    let furthest = path.length() * if path.closed { 0.25 } else { 1.0 };
    let reach = (2.0 * look_ahead + me.max_speed * me.steering_dt()).min(furthest);
    let back = match (may_go_back, path.closed) {
        (false, _) => 0.0,
        (true, true) => reach,
        (true, false) => reach.min(along),
    };
    let along = within(path, search(probe).nearest_after(within(path, along - back), back + reach));
    me.remember(memory_field, Vec4::new(along, 1.0, 0.0, 0.0));

    let ahead = within(path, along + look_ahead.min(furthest));
    let beyond = (!path.closed).then(|| path.length() - ahead);
    me.trace(move |trace| trace.way = path_ahead(me, path, ahead));
    Waypoint { nearest: point(path, along), ahead: point(path, ahead), beyond }
}

/// The point at `along` and the corners after it, once round a loop.
fn path_ahead(me: &Me, path: &Polyline, along: f32) -> Vec<Vec3> {
    let (start, (behind, ahead)) =
        (point(path, along), path.points.split_at(segment(path, along) + 1));
    let image = me.position + me.offset_to(start) - start;
    // A loop that crosses a seam ends a whole world away from its start.
    let lap = (path.points[path.segments()] - path.points[0]).truncate();
    let again = behind[1..].iter().filter(|_| path.closed).map(|corner| corner.truncate() + lap);
    let corners = ahead.iter().map(|corner| corner.truncate()).chain(again).take(MAX_CORNERS);
    std::iter::once(start).chain(corners).map(|corner| corner + image).collect()
}

fn within(path: &Polyline, along: f32) -> f32 {
    let laps =
        if path.closed { f32::from(along < 0.0) - f32::from(along >= path.length()) } else { 0.0 };
    (along + laps * path.length()).clamp(0.0, path.length())
}

fn segment(path: &Polyline, along: f32) -> usize {
    path.points[1..path.segments()].partition_point(|vertex| vertex.w <= along)
}

fn point(path: &Polyline, along: f32) -> Vec3 {
    let segment = segment(path, along);
    let (start, span) = (path.points[segment], path.points[segment + 1] - path.points[segment]);
    start.truncate() + span.truncate() * ((along - start.w) / span.w.max(TINY))
}

#[derive(Clone, Copy)]
struct Spot {
    along: f32,
    distance: f32,
}

struct Search<'a> {
    plan: &'a Plan,
    path: &'a Polyline,
    probe: Vec3,
}

impl Search<'_> {
    /// The nearest spot between two vertices, and between two distances along the path.
    fn spot(&self, vertices: [usize; 2], least: f32, most: f32) -> Spot {
        let [start, end] = vertices.map(|index| self.path.points[index.min(self.path.segments())]);
        let (span, length) = ((end - start).truncate(), end.w - start.w);
        let half_way = span * 0.5;
        let offset =
            self.plan.space.offset_between(start.truncate() + half_way, self.probe) + half_way;
        let share = offset.dot(span) / span.length_squared().max(TINY);
        let along = (start.w + share * length).max(least.max(start.w)).min(most.min(end.w));
        Spot { along, distance: (offset - span * ((along - start.w) / length.max(TINY))).length() }
    }

    fn tie(&self, spot: Spot) -> f32 {
        PATH_TIE * (self.probe.length() + spot.along + spot.distance)
    }

    /// The nearest of the chords that span `stride` segments each. A tie goes to the earliest.
    fn scan(&self, segments: Range<usize>, stride: usize) -> f32 {
        let mut best = Spot { along: 0.0, distance: f32::MAX };
        for index in segments.step_by(stride) {
            let spot = self.spot([index, index + stride], 0.0, f32::MAX);
            if spot.distance < best.distance - self.tie(spot) {
                best = spot;
            }
        }
        best.along
    }

    /// A very long path is searched coarsely first.
    fn nearest_overall(&self) -> f32 {
        let (segments, stride) = (self.path.segments(), self.path.segments().div_ceil(PATH_SEARCH));
        let rough = self.scan(0..segments, stride);
        if stride == 1 {
            return rough;
        }
        let segment = segment(self.path, rough);
        self.scan(segment.saturating_sub(stride)..(segment + stride).min(segments), 1)
    }

    /// Searches `reach` onward from `start`. A tie goes to the latest, so a path may double back.
    fn nearest_after(&self, start: f32, reach: f32) -> f32 {
        let path = self.path;
        let (mut segment, mut least, mut most) = (segment(path, start), start, start + reach);
        let mut best = Spot { along: start, distance: f32::MAX };
        for _ in 0..PATH_SEARCH {
            let spot = self.spot([segment, segment + 1], least, most);
            if spot.distance <= best.distance + self.tie(spot) {
                best = Spot { distance: spot.distance.min(best.distance), ..spot };
            }
            segment += 1;
            if most <= path.points[segment].w || (segment == path.segments() && !path.closed) {
                break;
            }
            if segment == path.segments() {
                (segment, least, most) = (0, 0.0, most - path.length());
            }
        }
        best.along
    }
}
