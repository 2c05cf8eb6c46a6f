//! The ground that can be walked on, as polygons with holes. All else is solid.

use glam::{DVec2, Vec2};

/// Bounds the size of the index when many edges are long.
const MAX_LISTED: usize = 4_000_000;

#[derive(Debug)]
pub(crate) struct Floor {
    /// The floor is to the left of each edge. A ring starts at its least corner, whichever way it
    /// was given.
    pub rings: Vec<Vec<Vec2>>,
    pub low: Vec2,
    pub high: Vec2,
    /// For each of some level bands of equal height, the edges that reach into it.
    bands: Vec<Vec<Edge>>,
}

/// A ring, and the corner that the edge starts from.
pub(crate) type Edge = (u32, u32);

/// Why some rings make no floor.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flaw {
    /// Two edges cross or run along each other, or two of one ring touch.
    Meet(Edge, Edge),
    /// A hole that is not in the floor, or an outline that is.
    Misplaced(Edge),
}

impl PartialEq for Floor {
    fn eq(&self, other: &Self) -> bool {
        self.rings == other.rings
    }
}

impl Floor {
    /// Each ring has at least three corners, none twice in a row, and says whether it is a hole.
    pub fn new(rings: impl Iterator<Item = (Vec<Vec2>, bool)>) -> Self {
        let rings = Vec::from_iter(rings.map(|(mut corners, is_hole)| {
            if (twice_area(&corners) < 0.0) != is_hole {
                corners.reverse();
            }
            let least = (0..corners.len()).reduce(|least, at| {
                if corners[at].to_array() < corners[least].to_array() { at } else { least }
            });
            corners.rotate_left(least.unwrap_or(0));
            corners
        }));
        let corners = || rings.iter().flatten().copied();
        let (low, high) =
            (corners().fold(Vec2::MAX, Vec2::min), corners().fold(Vec2::MIN, Vec2::max));
        let mut floor = Self { rings, low, high, bands: Vec::new() };
        floor.list_edges();
        floor
    }

    fn list_edges(&mut self) {
        let edges = Vec::from_iter(self.edges());
        let rise = |&edge: &Edge| self.ends(edge).map(|end| end.y);
        let rise: f64 = edges.iter().map(rise).map(|[a, b]| (b - a).abs()).sum();
        let in_a_band = (rise / f64::from(self.high.y - self.low.y)) as usize;
        self.bands = vec![Vec::new(); edges.len().min(MAX_LISTED / in_a_band.max(1)).max(1)];
        for edge in edges {
            let [a, b] = self.ends(edge).map(|end| self.band_of(end.y));
            self.bands[a.min(b)..=a.max(b)].iter_mut().for_each(|band| band.push(edge));
        }
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        let of_ring = |(corners, ring): (&Vec<Vec2>, u32)| {
            (0..corners.len() as u32).map(move |at| (ring, at))
        };
        self.rings.iter().zip(0..).flat_map(of_ring)
    }

    pub fn ends(&self, (ring, at): Edge) -> [DVec2; 2] {
        let corners = &self.rings[ring as usize];
        [at, at + 1].map(|at| corners[at as usize % corners.len()].as_dvec2())
    }

    fn band_of(&self, y: f64) -> usize {
        let share = (y - f64::from(self.low.y)) / f64::from(self.high.y - self.low.y);
        ((share * self.bands.len() as f64) as usize).min(self.bands.len() - 1)
    }

    pub fn contains(&self, point: Vec2) -> bool {
        self.winding(point.as_dvec2(), None) > 0
    }

    /// How many times the edges wind round a point. One that is `left_out` counts as to its −x.
    fn winding(&self, point: DVec2, left_out: Option<Edge>) -> i32 {
        let edges =
            self.bands[self.band_of(point.y)].iter().filter(|&&edge| Some(edge) != left_out);
        let turn = |&edge: &Edge| {
            let [a, b] = self.ends(edge).map(|end| end - point);
            let crosses = (a.y > 0.0) != (b.y > 0.0) && (a.perp_dot(b) > 0.0) == (b.y > a.y);
            i32::from(crosses) * if b.y > a.y { 1 } else { -1 }
        };
        edges.map(turn).sum()
    }

    pub fn flaw(&self) -> Option<Flaw> {
        let is_misplaced = |&edge: &Edge| {
            let [a, b] = self.ends(edge);
            // Not the middle, where another ring is likely to touch.
            let on_edge = a.lerp(b, std::f64::consts::FRAC_1_PI);
            a.y != b.y && self.winding(on_edge, Some(edge)) != i32::from(b.y < a.y)
        };
        let meeting = self.bands.iter().find_map(|band| self.meeting_in(band));
        meeting.or_else(|| self.edges().find(is_misplaced).map(Flaw::Misplaced))
    }

    fn meeting_in(&self, band: &[Edge]) -> Option<Flaw> {
        let span = |&edge: &Edge| {
            let [a, b] = self.ends(edge);
            (a.x.min(b.x), a.x.max(b.x), edge)
        };
        let mut spans = Vec::from_iter(band.iter().map(span));
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        spans.iter().enumerate().find_map(|(at, &(_, end, edge))| {
            let mut beside = spans[at + 1..].iter().take_while(|other| other.0 <= end);
            let other = beside.find(|other| self.meet(edge, other.2))?.2;
            Some(Flaw::Meet(edge.min(other), edge.max(other)))
        })
    }

    fn meet(&self, one: Edge, other: Edge) -> bool {
        let ([a, b], [c, d]) = (self.ends(one), self.ends(other));
        let sides = |from: DVec2, to: DVec2, ends: [DVec2; 2]| {
            ends.map(|end| (to - from).perp_dot(end - from))
        };
        let ([to_c, to_d], [to_a, to_b]) = (sides(a, b, [c, d]), sides(c, d, [a, b]));
        let last = self.rings[one.0 as usize].len() as u32 - 1;
        let may_touch = one.0 != other.0 || [1, last].contains(&one.1.abs_diff(other.1));
        // Below 0 they cross or overlap, and at 0 they touch.
        let apart = if to_c == 0.0 && to_d == 0.0 {
            let [c, d] = [c, d].map(|end| (end - a).dot(b - a));
            c.min(d).max(0.0) - c.max(d).min((b - a).length_squared())
        } else {
            (to_c * to_d).max(to_a * to_b)
        };
        apart < 0.0 || (apart == 0.0 && !may_touch)
    }

    /// Triangles that cover what is solid within the box round the floor.
    pub fn solid_triangles(&self) -> Vec<[Vec2; 3]> {
        let [low, high] = [self.low, self.high].map(|corner| corner.as_dvec2());
        let frame = [[low, low.with_y(high.y)], [high.with_y(low.y), high]];
        let mut levels = Vec::from_iter(self.rings.iter().flatten().map(|it| f64::from(it.y)));
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        let x_at = |[a, b]: [DVec2; 2], y: f64| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
        // Each is a trapezoid's two sides and its bottom. It grows upward while they stay a pair.
        let mut open: Vec<([[DVec2; 2]; 2], f64)> = Vec::new();
        let mut triangles = Vec::new();
        for (at, &y) in levels.iter().enumerate() {
            let middle = y.midpoint(*levels.get(at + 1).unwrap_or(&f64::MAX));
            let edges = self.bands[self.band_of(middle)].iter().map(|&edge| self.ends(edge));
            let mut sides = Vec::from_iter(edges.filter(|[a, b]| (a.y > middle) != (b.y > middle)));
            sides.sort_by(|&a, &b| x_at(a, middle).total_cmp(&x_at(b, middle)));
            let sides = [&frame[..1], &sides, &frame[1..]].concat();
            let pairs = if middle < high.y { sides.as_chunks().0 } else { &[] };
            let mut next = Vec::from_iter(pairs.iter().map(|&pair| (pair, y)));
            for (pair, bottom) in open {
                let left_of = |other: &([[DVec2; 2]; 2], f64)| {
                    x_at(other.0[0], middle) < x_at(pair[0], middle)
                };
                let place = next.partition_point(left_of);
                if let Some(kept) = next.get_mut(place).filter(|other| other.0 == pair) {
                    kept.1 = bottom;
                    continue;
                }
                let [[a, b], [d, c]] =
                    [bottom, y].map(|y| pair.map(|side| DVec2::new(x_at(side, y), y).as_vec2()));
                triangles.extend([[a, b, c], [a, c, d]]);
            }
            open = next;
        }
        triangles
    }
}

/// Positive for a counter-clockwise outline.
pub(crate) fn twice_area(corners: &[Vec2]) -> f64 {
    let from_first = |corner: Vec2| corner.as_dvec2() - corners[0].as_dvec2();
    corners.windows(2).map(|pair| from_first(pair[0]).perp_dot(from_first(pair[1]))).sum()
}
