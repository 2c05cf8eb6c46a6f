//! The shapes of solid things.

use super::reading::{Diagnostic, table, tagged};
use super::{BoxRegion, Region, Spread, Vector};
use crate::geometry::floor::twice_area;
use glam::DVec2;

/// Every pair of a polygon's edges is checked for a crossing.
const MAX_CORNERS: usize = 4096;

tagged! {
    /// The shape of an obstacle.
    pub enum ObstacleShape as "obstacle" {
        circle: Circle(Circle),
        sphere: Sphere(Sphere),
        box: Box(BoxRegion),
        wall: Wall(Wall),
        polygon: Polygon(Polygon),
        scatter: Scatter(Scatter),
    }
}

table! {
    /// A disc; in a volume, an upright pillar without ends.
    pub struct Circle(
        /// Its middle.
        center: Vector => Place,
        /// Its radius.
        radius: f32 => Extent,
    ) {}
}

table! {
    /// A ball; in a plane, a disc.
    pub struct Sphere(
        /// Its middle.
        center: Vector => Place,
        /// Its radius.
        radius: f32 => Extent,
    ) {}
}

table! {
    /// A line through points, with round ends. In a volume it has no top or bottom.
    pub struct Wall(
        /// At least two.
        points: Vec<Vector> => Place,
    ) {
        /// Its whole width.
        thickness: f32 = 0.0 => Extent,
        /// Joins the last point to the first.
        closed: bool = false,
    }
    checked by check
}

impl Wall {
    fn check(&self) -> Result<(), Diagnostic> {
        if self.points.len() < 2 {
            let cause = format!("a wall needs at least 2 points, but has {}", self.points.len());
            return Err(Diagnostic::new(cause).at("points"));
        }
        Ok(())
    }
}

table! {
    /// A filled outline, convex or not. In a volume it has no top or bottom.
    pub struct Polygon(
        /// Its corners, in either direction. The outline may not cross or touch itself.
        points: Vec<Vector> => Place,
    ) {}
    checked by check
}

impl Polygon {
    /// The corners without repeats, each with its index in `points`.
    fn corners(&self) -> Vec<(DVec2, usize)> {
        let flat = self.points.iter().map(|point| point.get().truncate().as_dvec2());
        let mut corners: Vec<_> = flat.zip(0..).collect();
        corners.dedup_by_key(|corner| corner.0);
        if corners.len() > 1 && corners[0].0 == corners[corners.len() - 1].0 {
            corners.pop();
        }
        corners
    }

    /// The corners, clockwise, so that the outside is to the left of each edge.
    pub(crate) fn outline(&self) -> Vec<glam::Vec2> {
        let mut corners = Vec::from_iter(self.corners().iter().map(|corner| corner.0.as_vec2()));
        if twice_area(&corners) > 0.0 {
            corners.reverse();
        }
        corners
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let (corners, indices): (Vec<_>, Vec<_>) = self.corners().into_iter().unzip();
        let count = corners.len();
        if !(3..=MAX_CORNERS).contains(&count) {
            let cause =
                format!("a polygon needs 3 to {MAX_CORNERS} different points, but has {count}");
            return Err(Diagnostic::new(cause).at("points"));
        }
        let edge = |at: usize| [corners[at], corners[(at + 1) % count]];
        for late in 2..count {
            let mut apart = usize::from(late == count - 1)..late - 1;
            if let Some(early) = apart.find(|&early| segments_intersect(edge(early), edge(late))) {
                let cause = format!(
                    "the polygon crosses itself: the edges from points {} and {} meet",
                    indices[early], indices[late]
                );
                let diagnostic =
                    Diagnostic::new(cause).help("list the corners in order round the outline");
                return Err(diagnostic.at(indices[late]).at("points"));
            }
        }
        if twice_area(&self.outline()) == 0.0 {
            let diagnostic = Diagnostic::new("the polygon has no area").help("a line is a `wall`");
            return Err(diagnostic.at("points"));
        }
        Ok(())
    }
}

fn segments_intersect([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    let straddles = |from: DVec2, to: DVec2, ends: [DVec2; 2]| {
        ends.map(|end| (to - from).perp_dot(end - from)).iter().product::<f64>() <= 0.0
    };
    let boxes_overlap = a.min(b).cmple(c.max(d)).all() && c.min(d).cmple(a.max(b)).all();
    boxes_overlap && straddles(a, b, [c, d]) && straddles(c, d, [a, b])
}

table! {
    /// Many discs at random places; balls in a volume. They may overlap.
    pub struct Scatter(
        /// How many. Scaling the scene changes this, and keeps their size and density.
        count: u32,
    ) {
        /// The radius of each.
        radius: Spread = 1.0.into() => NotNegative,
        /// Where their centres lie; anywhere in the world if left out.
        region: Option<Region> = None,
    }
}
