//! Sorts agents by grid cell, and within a cell by scrambled id.

use crate::agent::State;
use crate::compile::{Grid, Plan};
use crate::random::scramble;
use glam::{IVec3, Vec3};
use rayon::prelude::*;

/// Whole numbers stay exact up to here. Clamping only brings points closer, so it loses no pair.
const FURTHEST_CELL: Vec3 = Vec3::splat(4e6);

/// Where each cell's agents start in a sorted state.
pub(crate) struct Bins {
    pub(super) grid: Grid,
    pub(super) starts: Vec<u32>,
    origin: Vec3,
}

impl Bins {
    /// Sorts the state, if the plan has a grid.
    pub fn sort(plan: &Plan, state: &mut State) -> Option<Self> {
        let grid = plan.grid?;
        let mut bins = Self {
            grid,
            starts: vec![0; grid.cell_count() as usize + 2],
            origin: plan.space.origin,
        };
        let cell_of = |position: [f32; 3]| {
            bins.cell_index(bins.point(position.into()).to_array().map(floor).into())
        };
        let cells: Vec<usize> =
            state.agents.par_iter().map(|agent| cell_of(agent.position)).collect();

        // Counts are stored at `cell + 2`. The scan then leaves a cell's start at `cell + 1`, and
        // the scatter leaves it at `cell`.
        cells.iter().for_each(|&cell| bins.starts[cell + 2] += 1);
        (2..bins.starts.len()).for_each(|cell| bins.starts[cell] += bins.starts[cell - 1]);
        let mut order = vec![0; cells.len()];
        for (index, &cell) in (0..).zip(&cells) {
            order[bins.starts[cell + 1] as usize] = index;
            bins.starts[cell + 1] += 1;
        }
        (order.par_chunk_by_mut(|&a, &b| cells[a as usize] == cells[b as usize])).for_each(
            |cell| cell.sort_unstable_by_key(|&index| scramble(state.agents[index as usize].id)),
        );
        *state = state.reordered(&order);
        Some(bins)
    }

    /// A position measured in cells.
    pub(super) fn point(&self, position: Vec3) -> Vec3 {
        ((position - self.origin) * self.grid.cell_size.recip())
            .clamp(-FURTHEST_CELL, FURTHEST_CELL)
    }

    pub(super) fn cell_index(&self, cell: IVec3) -> usize {
        let cells = self.grid.cells.as_ivec3();
        let folded = cell.rem_euclid(cells);
        ((folded.z * cells.y + folded.y) * cells.x + folded.x) as usize
    }
}

/// The cell that a coordinate is in. `f32::floor` is a call into libm on the baseline x86-64 target.
pub(super) fn floor(coordinate: f32) -> i32 {
    let toward_zero = coordinate as i32;
    toward_zero - i32::from(coordinate < toward_zero as f32)
}
