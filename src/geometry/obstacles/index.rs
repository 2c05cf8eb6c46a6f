//! A uniform grid that lists the pieces in each cell. Its memory is proportional to the number of
//! pieces.
//!
//! In a wrapping world the grid is the world, and repeats. Otherwise it spans the pieces, and its
//! outer cells reach to infinity.

use super::Piece;
use crate::geometry::Space;
use glam::{DVec3, IVec3, Vec3};
use std::ops::Range;

const CELLS_PER_PIECE: f64 = 2.0;
const MAX_CELLS: f64 = (1 << 22) as f64;
/// Cells grow until long or overlapping pieces are listed no more often than this, on average.
const ENTRIES_PER_PIECE: usize = 12;
/// Allowed on top of the limits per piece, so that a few pieces still get a useful grid.
const EXTRA_CELLS: f64 = 64.0;
const EXTRA_ENTRIES: usize = 1 << 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    pub origin: Vec3,
    pub cell_size: Vec3,
    pub cells: IVec3,
    /// The size of the world, if it wraps.
    pub period: Option<Vec3>,
    /// Where each cell's entries start, and where the last one's end.
    pub starts: Vec<u32>,
    /// Indices of pieces.
    pub entries: Vec<u32>,
}

impl Index {
    /// `largest_body` is the radius of the largest agent that will search it.
    pub fn new(space: &Space, largest_body: f32, pieces: &[Piece]) -> Self {
        let period = space.period();
        let (origin, extent) =
            period.map_or_else(|| bounds_without_outliers(pieces), |size| (space.origin, size));
        let count = |side: f32| (extent / side).ceil().max(Vec3::ONE);
        let most_cells = (pieces.len() as f64 * CELLS_PER_PIECE + EXTRA_CELLS).min(MAX_CELLS);

        // The largest body must not cover many cells.
        let mut side = largest_body.max(1e-3).max(extent.max_element() / 65_536.0);
        while count(side).as_dvec3().element_product() > most_cells {
            side *= 1.05;
        }
        loop {
            let cells = count(side);
            let cell_size = match period {
                Some(size) => Vec3::select(size.cmpgt(Vec3::ZERO), size / cells, Vec3::splat(side)),
                None => Vec3::splat(side),
            };
            let (cells, starts, entries) = (cells.as_ivec3(), Vec::new(), Vec::new());
            let mut index = Self { origin, cell_size, cells, period, starts, entries };
            if index.fill(pieces) {
                return index;
            }
            side *= 1.5;
        }
    }

    /// Lists the pieces, unless that takes too many entries.
    fn fill(&mut self, pieces: &[Piece]) -> bool {
        let mut left = pieces.len() * ENTRIES_PER_PIECE + EXTRA_ENTRIES;
        // Cell n is counted in entry n + 2. After the prefix sum, entry n + 1 is the cell's write
        // cursor; after the scatter, entry n is its start.
        let mut starts = vec![0; self.cells.element_product() as usize + 2];
        for run in pieces.iter().flat_map(|piece| self.runs(piece)) {
            let Some(rest) = left.checked_sub(run.len()) else { return false };
            left = rest;
            run.for_each(|cell| starts[cell + 2] += 1);
        }
        (2..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        let mut entries = vec![0; starts[starts.len() - 1] as usize];
        for (piece, number) in pieces.iter().zip(0..) {
            for cell in self.runs(piece).flatten() {
                entries[starts[cell + 1] as usize] = number;
                starts[cell + 1] += 1;
            }
        }
        starts.pop();
        (self.starts, self.entries) = (starts, entries);
        true
    }

    /// The cells that a piece touches, row by row.
    fn runs(&self, piece: &Piece) -> impl Iterator<Item = Range<usize>> {
        let size = self.cell_size.as_dvec3();
        let [a, b] = [piece.a, piece.b].map(|end| (end.as_dvec3() - self.origin.as_dvec3()) / size);
        // The margin exceeds any rounding error in a point.
        let magnitude = piece.a.abs().max(piece.b.abs()) + self.origin.abs() + piece.radius;
        let reach = (piece.radius + 1e-6 * magnitude).as_dvec3() / size + 1e-3;
        let last = self.cells - 1;
        let cell = move |point: DVec3| point.floor().as_ivec3().clamp(IVec3::ZERO, last);
        let (low, high) = (cell(a.min(b) - reach), cell(a.max(b) + reach));
        let layers = if piece.is_box() { low.z..=high.z } else { 0..=last.z };
        let is_slanted = !piece.is_box() && a.y != b.y;

        layers.flat_map(move |z| (low.y..=high.y).map(move |y| (y, z))).map(move |(y, z)| {
            let (mut left, mut right) = (low.x, high.x);
            if is_slanted {
                let bottom = if y == 0 { f64::MIN } else { f64::from(y) - reach.y };
                let top = if y == last.y { f64::MAX } else { f64::from(y + 1) + reach.y };
                let [p, q] =
                    [bottom, top].map(|y| a.lerp(b, ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0)));
                (left, right) = (cell(p.min(q) - reach).x, cell(p.max(q) + reach).x);
            }
            let row = self.number(IVec3::new(0, y, z));
            row + left as usize..row + right as usize + 1
        })
    }

    pub fn extent(&self) -> Vec3 {
        self.cells.as_vec3() * self.cell_size
    }

    /// How much of a ray is searched at a time.
    pub fn stride(&self) -> f32 {
        self.cell_size.max_element()
    }

    fn number(&self, cell: IVec3) -> usize {
        ((cell.z * self.cells.y + cell.y) * self.cells.x + cell.x) as usize
    }

    /// In a wrapping world, cells are counted on past the seam.
    #[inline]
    pub fn cell_of(&self, point: Vec3) -> IVec3 {
        let place = (point - self.origin) * self.cell_size.recip();
        match self.period {
            Some(_) => place.floor().clamp(Vec3::splat(-4e6), Vec3::splat(4e6)).as_ivec3(),
            None => place.as_ivec3().clamp(IVec3::ZERO, self.cells - 1),
        }
    }

    /// The pieces of a cell, and how far they must be shifted to lie in it.
    #[inline(always)]
    pub fn listed(&self, cell: IVec3) -> (&[u32], Vec3) {
        let (number, shift) = match self.period {
            None => (self.number(cell), Vec3::ZERO),
            Some(period) => {
                let laps = cell.div_euclid(self.cells);
                (self.number(cell - laps * self.cells), laps.as_vec3() * period)
            }
        };
        (&self.entries[self.starts[number] as usize..self.starts[number + 1] as usize], shift)
    }
}

/// The low corner and size of a box round the pieces' middles, ignoring a few outliers.
fn bounds_without_outliers(pieces: &[Piece]) -> (Vec3, Vec3) {
    if pieces.is_empty() {
        return Default::default();
    }
    let outliers = (pieces.len() / 50).min(32);
    let [low, high] = [outliers, pieces.len() - 1 - outliers].map(|rank| {
        Vec3::from_array([0, 1, 2].map(|axis| {
            let mut middles: Vec<_> =
                pieces.iter().map(|piece| 0.5 * (piece.a[axis] + piece.b[axis])).collect();
            *middles.select_nth_unstable_by(rank, f32::total_cmp).1
        }))
    });
    (low, high - low)
}
