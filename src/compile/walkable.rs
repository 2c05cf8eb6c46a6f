//! The world's walkable area, which is read and checked once.

use crate::geometry::floor::{Edge, Flaw, Floor};
use crate::io::wkt::{Point, Ring, WktFile};
use crate::scene::reading::{Diagnostic, Rule, Within};
use crate::scene::{Edges, Scene, Vector};
use glam::{DVec2, Vec2};
use std::{path::Path, sync::Arc};

/// Up to here, `f32` tells places a thousandth of a unit apart.
const PRECISE_COORDINATES: f64 = 16_384.0;
/// Further out, a floor may lie this many times its own size from zero.
const FURTHEST_IN_SIZES: f64 = 4.0;

impl Scene {
    /// Loads the walkable area, and gives the world its origin and size.
    pub(super) fn adopt_floor(&mut self) -> Result<Option<Arc<Floor>>, Diagnostic> {
        let Some(floor) = self.floor().within("walkable")? else { return Ok(None) };
        let (world, [origin, size]) = (&mut self.world, bounds_of(&floor));
        let refuse = |cause: &str, key| Err(Diagnostic::new(cause).at(key));
        if world.map.is_some() {
            return refuse("give `map` or `walkable`, not both", "walkable");
        } else if world.edges == Edges::Wrap {
            return refuse("a walkable area has walls all round, so it cannot wrap", "edges");
        } else if world.origin != Vector::default() && world.origin != origin {
            let [x, y, _] = origin.0;
            let cause = format!("the walkable area starts at [{x}, {y}]");
            return Err(Diagnostic::new(cause).help("leave `origin` out").at("origin"));
        }
        world.adopt_size(size, "walkable area")?;
        world.origin = origin;
        Ok(Some(floor))
    }

    pub(super) fn floor(&self) -> Result<Option<Arc<Floor>>, Diagnostic> {
        let Some(name) = &self.world.walkable else { return Ok(None) };
        let path = self.origin.folder.join(name);
        let read = || read(&path).map(Arc::new).map_err(Diagnostic::new);
        self.world.map_cache.get(path.clone(), read).map(Some)
    }
}

/// The origin and the size.
pub(super) fn bounds_of(floor: &Floor) -> [Vector; 2] {
    [floor.low, floor.high - floor.low].map(|it| it.to_array().into())
}

fn read(path: &Path) -> Result<Floor, String> {
    let file = WktFile::open(path)?;
    let rings = file.rings()?;
    let located = |(point, cause): (Point, String)| file.message(point.offset, &cause);
    check_precision(&rings).map_err(located)?;
    let outlines = rings.iter().map(corners_of).collect::<Result<Vec<_>, _>>().map_err(located)?;
    let floor = Floor::new(outlines.into_iter().zip(rings.iter().map(|ring| ring.is_hole)));
    floor.flaw().map_or(Ok(()), |flaw| Err(located(describe(flaw, &floor, &rings))))?;
    Ok(floor)
}

fn check_precision(rings: &[Ring]) -> Result<(), (Point, String)> {
    let points = || rings.iter().flat_map(|ring| &ring.points);
    let low = points().fold(DVec2::MAX, |low, point| low.min(point.place));
    let high = points().fold(DVec2::MIN, |high, point| high.max(point.place));
    let furthest = (FURTHEST_IN_SIZES * (high - low).max_element())
        .clamp(PRECISE_COORDINATES, 0.5 * f64::from(Rule::LARGEST));
    let Some(&point) = points().find(|point| point.place.abs().max_element() > furthest) else {
        return Ok(());
    };
    let DVec2 { x, y } = point.place;
    let cause = format!(
        "the point {x:?} {y:?} is too large for 32-bit floats to place bodies; \
         move the area near to 0 0, and give it in metres"
    );
    Err((point, cause))
}

/// Without repeats.
fn corners_of(ring: &Ring) -> Result<Vec<Vec2>, (Point, String)> {
    let mut corners = Vec::from_iter(ring.points.iter().map(|it| it.place.as_vec2() + Vec2::ZERO));
    corners.dedup();
    corners.pop();
    match corners.len() {
        3.. => Ok(corners),
        _ => Err((ring.points[0], "a ring needs 3 different points".into())),
    }
}

/// The point in the file that a flaw is at, and its cause.
fn describe(flaw: Flaw, floor: &Floor, rings: &[Ring]) -> (Point, String) {
    // The floor may have turned the ring round.
    let as_written = |edge: Edge| {
        let ([a, b], points) =
            (floor.ends(edge).map(|end| end.as_vec2()), &rings[edge.0 as usize].points);
        let is_it =
            |pair: &&[Point]| [[a, b], [b, a]].contains(&[0, 1].map(|at| pair[at].place.as_vec2()));
        let pair = points.windows(2).find(is_it).unwrap_or(points);
        let [from, to] = [0, 1].map(|at| format!("{} {}", pair[at].place.x, pair[at].place.y));
        (pair[0], format!("the edge from {from} to {to}"))
    };
    match flaw {
        Flaw::Meet(one, other) => {
            let mut both = [one, other].map(as_written);
            both.sort_by_key(|(point, _)| point.offset);
            let [(_, first), (point, second)] = both;
            let what = match one.0 == other.0 {
                true => "the ring crosses itself",
                false => "two rings cross or share a side, and must be merged",
            };
            (point, format!("{what}: {second} meets {first}"))
        }
        Flaw::Misplaced(edge) => {
            let cause = match rings[edge.0 as usize].is_hole {
                true => "the hole lies outside its polygon, or in another hole",
                false => "the polygon overlaps another, and must be merged with it",
            };
            (as_written(edge).0, cause.into())
        }
    }
}
