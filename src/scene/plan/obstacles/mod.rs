//! A scene's obstacles as convex pieces in a spatial index.

mod index;
mod piece;
mod search;
mod walls;

pub(crate) use index::Index;
pub(crate) use piece::{Piece, Surface};
pub(crate) use search::Budget;

use super::Plan;
use crate::formats::Map;
use crate::random::{random_bits, stream, unit_interval};
use crate::scene::reading::{Fault, Within};
use crate::scene::{BoxRegion, Edges, Obstacle, Scatter};
use glam::{IVec3, Vec2, Vec3};
use std::sync::Arc;

const MAX_PIECES: usize = 4_000_000;
/// How many times a piece may reach round a wrapping world.
const MAX_LAPS: f32 = 8.0;

#[derive(Debug, Default)]
pub(crate) struct Obstacles {
    pub volume: bool,
    /// In a wrapping world, a piece that crosses a seam is here once for each side.
    pub pieces: Vec<Piece>,
    pub index: Index,
    /// The polygons, clockwise. Their edges are among the pieces, and keep agents out.
    pub outlines: Vec<Vec<Vec2>>,
    /// Of the boxes round the outlines.
    outline_index: Index,
    /// How many of the pieces, at the end, are the walls of the map.
    pub map_pieces: usize,
    /// The map and its low corner.
    map: Option<(Arc<Map>, Vec3)>,
}

impl Obstacles {
    pub fn new(plan: &Plan) -> Result<Self, Fault> {
        let mut obstacles = Self::of_shapes(plan).within("obstacle")?;
        if let Some(map) = &plan.map {
            obstacles.add_map(plan, map).within("map").within("world")?;
        }
        obstacles.index = Index::new(plan, &obstacles.pieces);
        Ok(obstacles)
    }

    fn add_map(&mut self, plan: &Plan, map: &Arc<Map>) -> Result<(), Fault> {
        let shapes = self.pieces.len();
        walls::trace(map, plan.origin, plan.edges() == Edges::Wrap, |piece| {
            self.pieces.extend(images(plan, &piece)?.map(|by| piece.shifted(by)));
            if self.pieces.len() > MAX_PIECES {
                let cause = format!("the map is too intricate: it has over {MAX_PIECES} walls");
                return Err(Fault::new(cause).help("remove speckles and dithering, or shrink it"));
            }
            Ok(())
        })?;
        (self.map_pieces, self.map) =
            (self.pieces.len() - shapes, Some((map.clone(), plan.origin)));
        Ok(())
    }

    fn of_shapes(plan: &Plan) -> Result<Self, Fault> {
        let too_many = |number: usize| {
            Fault::new(format!("the obstacles have more than {MAX_PIECES} pieces")).at(number)
        };
        let mut scattered = 0;
        for (number, obstacle) in plan.scene.obstacle.iter().enumerate() {
            if let Obstacle::Scatter(scatter) = obstacle {
                scattered += u64::from(scatter.count);
                if scattered > MAX_PIECES as u64 {
                    return Err(too_many(number));
                }
            }
        }
        let (mut pieces, mut outlines, mut boxes) = (Vec::new(), Vec::new(), Vec::new());
        for (number, obstacle) in plan.scene.obstacle.iter().enumerate() {
            for piece in pieces_of(plan, obstacle, number as u32) {
                pieces.extend(images(plan, &piece).within(number)?.map(|by| piece.shifted(by)));
                if pieces.len() > MAX_PIECES {
                    return Err(too_many(number));
                }
            }
            if let Obstacle::Polygon(polygon) = obstacle {
                let outline = polygon.outline();
                let low = outline.iter().copied().fold(Vec2::MAX, Vec2::min).extend(plan.origin.z);
                let high = outline.iter().copied().fold(Vec2::MIN, Vec2::max).extend(plan.origin.z);
                let around = Piece::rounded_box(low, high, 0.0);
                for by in images(plan, &around).within(number)?.filter(|by| by.z == 0.0) {
                    outlines.push(outline.iter().map(|&corner| corner + by.truncate()).collect());
                    boxes.push(around.shifted(by));
                }
            }
        }
        let outline_index = Index::new(plan, &boxes);
        Ok(Self { volume: plan.volume, pieces, outlines, outline_index, ..Self::default() })
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The room that is kept between a body and a surface: more than rounding can take away.
    pub fn skin(&self, position: Vec3, radius: f32, travel: f32) -> f32 {
        let wrapping = self.index.period.map_or(0.0, Vec3::max_element);
        radius * 1e-3 + (position.abs().max_element() + wrapping) * 5e-7 + (travel + 1.0) * 1e-6
    }

    /// Whether a body here would overlap something solid.
    pub fn blocks(&self, center: Vec3, radius: f32) -> bool {
        if self.is_in_solid_cell(center) {
            return true;
        }
        if self.is_empty() {
            return false;
        }
        let index = &self.outline_index;
        let (near, shift) = index.listed(index.cell_of(center.with_z(index.origin.z)));
        let flat = (center - shift).truncate();
        self.is_any_within(center, radius.max(0.0))
            || near.iter().any(|&number| encloses(&self.outlines[number as usize], flat))
    }

    fn is_in_solid_cell(&self, point: Vec3) -> bool {
        self.map.as_ref().is_some_and(|(map, origin)| {
            let place = (point - *origin).truncate();
            let place = self.index.period.map_or(place, |size| place.rem_euclid(size.truncate()));
            map.is_solid(place.x.floor() as i32, place.y.floor() as i32)
        })
    }
}

fn pieces_of<'a>(
    plan: &'a Plan,
    obstacle: &'a Obstacle,
    number: u32,
) -> Box<dyn Iterator<Item = Piece> + 'a> {
    let one = |piece| Box::new(std::iter::once(piece));
    match obstacle {
        Obstacle::Circle(it) => one(Piece::segment(it.center.get(), it.center.get(), it.radius)),
        Obstacle::Sphere(it) => one(ball(it.center.get(), it.radius)),
        Obstacle::Box(it) => one(Piece::rounded_box(it.min.get(), it.max.get(), 0.0)),
        Obstacle::Wall(wall) => {
            let point = |at: usize| wall.points[at % wall.points.len()].get();
            let legs = 0..wall.points.len() - usize::from(!wall.closed);
            Box::new(
                legs.map(move |at| Piece::segment(point(at), point(at + 1), wall.thickness / 2.0)),
            )
        }
        Obstacle::Polygon(polygon) => {
            let outline = polygon.outline();
            Box::new((0..outline.len()).map(move |at| {
                let [start, end] = [at, at + 1].map(|at| outline[at % outline.len()].extend(0.0));
                Piece { kind: Piece::EDGE, ..Piece::segment(start, end, 0.0) }
            }))
        }
        Obstacle::Scatter(scatter) => Box::new(scattered(plan, scatter, number)),
    }
}

fn ball(center: Vec3, radius: f32) -> Piece {
    Piece::rounded_box(center, center, radius)
}

fn scattered(plan: &Plan, scatter: &Scatter, number: u32) -> impl Iterator<Item = Piece> {
    let world = BoxRegion::new(plan.origin.to_array(), (plan.origin + plan.size).to_array());
    let (region, radius) = (scatter.region.clone().unwrap_or(world.into()), scatter.radius);
    (0..scatter.count).map(move |each| {
        let bits = |draw| random_bits(plan.seed, each, 2 * number + draw, stream::SCATTER);
        let share = unit_interval(bits(1));
        ball(plan.point_in(&region, bits(0)), radius.min + (radius.max - radius.min) * share)
    })
}

/// The shifts that bring a part of the piece into a wrapping world; otherwise only zero.
fn images(plan: &Plan, piece: &Piece) -> Result<impl Iterator<Item = Vec3> + use<>, Fault> {
    let mut per_lap = if plan.edges() == Edges::Wrap { plan.inverse_size() } else { Vec3::ZERO };
    if !piece.is_box() {
        per_lap.z = 0.0;
    }
    let [low, high] = piece.bounds().map(|corner| (corner - plan.origin) * per_lap);
    if (high - low).max_element() > MAX_LAPS {
        let cause = format!("the obstacle reaches round the world more than {MAX_LAPS} times");
        return Err(Fault::new(cause).help("the world's edges wrap; make the obstacle smaller"));
    }
    // A piece on a seam belongs to both sides.
    let slack = per_lap * plan.size * 1e-3;
    let (first, size) = ((low - slack).floor(), plan.size);
    let count = ((high + slack).floor() - first).as_ivec3() + 1;
    Ok((0..count.element_product()).map(move |at| {
        let laps = IVec3::new(at, at / count.x, at / (count.x * count.y)) % count;
        -(first + laps.as_vec3()) * size
    }))
}

/// Whether a point is inside an outline, and not just on it.
fn encloses(outline: &[Vec2], point: Vec2) -> bool {
    let mut inside = false;
    for (start, end) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let [a, b] = [start, end].map(|corner| corner.as_dvec2() - point.as_dvec2());
        if a.perp_dot(b) == 0.0 && a.dot(b) <= 0.0 {
            return false;
        }
        inside ^= (a.y > 0.0) != (b.y > 0.0) && (a.perp_dot(b) > 0.0) == (b.y > a.y);
    }
    inside
}
