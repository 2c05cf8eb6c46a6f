//! All that is solid in a world.

use super::{Index, Piece};
use crate::io::Map;
use glam::{Vec2, Vec3};
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Obstacles {
    pub volume: bool,
    /// In a wrapping world, a piece that crosses a seam is here once for each side.
    pub pieces: Vec<Piece>,
    pub index: Index,
    /// The polygons, clockwise. Their edges are among the pieces, and keep agents out.
    pub outlines: Vec<Vec<Vec2>>,
    /// An index of the outlines' bounding boxes.
    pub outline_index: Index,
    /// How many of the pieces, at the end, are the walls of the map.
    pub map_pieces: usize,
    /// The map and its low corner.
    pub map: Option<(Arc<Map>, Vec3)>,
}

impl Obstacles {
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The room that is kept between a body and a surface: more than any rounding error.
    pub fn skin(&self, position: Vec3, radius: f32, travel: f32) -> f32 {
        let wrapping = self.index.period.map_or(0.0, Vec3::max_element);
        radius * 1e-3 + (position.abs().max_element() + wrapping) * 5e-7 + (travel + 1.0) * 1e-6
    }

    /// Whether a point is inside a polygon or a solid cell, however far from its edges.
    pub fn encloses(&self, point: Vec3) -> bool {
        self.is_in_solid_cell(point) || (!self.is_empty() && self.is_in_polygon(point))
    }

    fn is_in_polygon(&self, point: Vec3) -> bool {
        let index = &self.outline_index;
        let (near, shift) = index.listed(index.cell_of(point.with_z(index.origin.z)));
        let flat = (point - shift).truncate();
        near.iter().any(|&number| encloses(&self.outlines[number as usize], flat))
    }

    fn is_in_solid_cell(&self, point: Vec3) -> bool {
        self.map.as_ref().is_some_and(|(map, origin)| {
            let place = (point - *origin).truncate();
            let place = self.index.period.map_or(place, |size| place.rem_euclid(size.truncate()));
            map.is_solid(place.x.floor() as i32, place.y.floor() as i32)
        })
    }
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
