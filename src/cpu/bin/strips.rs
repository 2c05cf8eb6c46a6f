//! The candidates of a search. Each row of cells is one strip of agents, clipped to the search circle.

use super::grid::{Bins, floor, folded};
use glam::{IVec3, Vec3};
use std::ops::Range;

const ROWS_IN_A_BAND: i32 = 3;
/// In cells. It is wider than any table, and twice it fits an `i32`.
const LONGEST_REACH: f32 = 1e9;

impl Bins {
    /// Each row of cells near a position as a run of agents.
    #[inline]
    pub fn strips(&self, position: Vec3, radius: f32, visit: impl FnMut(Range<usize>)) {
        self.strips_around(self.table.point(position), Vec3::ZERO, radius, visit);
    }

    /// The same for all within `radius` of a box, whose `center` and `half_size` are measured in
    /// cells. Returns whether the search meets a seam, if the world wraps.
    pub(in crate::cpu) fn strips_around(
        &self,
        center: Vec3,
        half_size: Vec3,
        radius: f32,
        mut visit: impl FnMut(Range<usize>),
    ) -> bool {
        let (table, grid) = (&self.table, &self.table.grid);
        let (cells, per_length) = (table.cells, table.inverse_cell_size);
        // In cells: half the size of the box, and more than rounding can move a point.
        let slack = half_size + 1e-3 + 1e-6 * (center.abs() + grid.wrap_cells);
        let reach = (radius * per_length + slack).min(Vec3::splat(LONGEST_REACH));
        let cell = |it: Vec3| {
            IVec3::new(floor(it.x), floor(it.y), if table.volume { floor(it.z) } else { 0 })
        };
        let (low, end) = (cell(center - reach), cell(center + reach) + 1);
        // A search wider than the table takes each cell once, unclipped.
        let (covers_table, span) = ((end - low).cmpgt(cells), (end - low).min(cells));
        let first = folded(low.x, cells.x);
        // A strip that runs off the end of its row goes on at the start.
        let pieces = if first + span.x > cells.x { 2 } else { 1 };

        let gap = |axis: usize, at: i32| match covers_table.test(axis) {
            true => 0.0,
            false => {
                let apart = (at as f32 + 0.5 - center[axis]).abs() - 0.5 - slack[axis];
                apart.max(0.0) * grid.cell_size[axis]
            }
        };
        let mut strip = |piece: i32, row: i32, layer: i32| {
            let (aside, above) = (gap(1, row), if table.volume { gap(2, layer) } else { 0.0 });
            let chord_squared = radius * radius - (aside * aside + above * above);
            if chord_squared < 0.0 {
                return;
            }
            let half_chord = chord_squared.sqrt() * per_length.x + slack.x;
            let (left, right) = match covers_table.x {
                true => (0, span.x),
                false => {
                    (floor(center.x - half_chord) - low.x, floor(center.x + half_chord) + 1 - low.x)
                }
            };
            let (row_start, shift) = (table.row_start(row, layer), first - piece * cells.x);
            let start_of = |column: i32| {
                self.sort.starts[(row_start + (column + shift).max(0).min(cells.x)) as usize]
                    as usize
            };
            visit(start_of(left)..start_of(right));
        };
        // In the order of the GPU's bands, so that both take the same sample of a pile-up.
        for layer in low.z..low.z + span.z {
            let (mut band, rows_end) = (low.y, low.y + span.y);
            while band < rows_end {
                for piece in 0..pieces {
                    (band..rows_end.min(band + ROWS_IN_A_BAND))
                        .for_each(|row| strip(piece, row, layer));
                }
                band += ROWS_IN_A_BAND;
            }
        }
        // Rounding can put an agent from the far border in the first cell.
        let outside = low.cmplt(IVec3::ONE) | end.as_vec3().cmpgt(grid.wrap_cells);
        outside.x || outside.y || (table.volume && outside.z)
    }
}
