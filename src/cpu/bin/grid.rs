//! The neighbour grid: a table of cells that repeats in every direction.

use super::sort::Sort;
use crate::agent::State;
use crate::compile::{Grid, Plan};
use crate::cpu::batches::Batch;
use glam::{IVec3, Vec3};

/// Whole numbers stay exact up to here. Clamping only brings points closer, so it loses no pair.
const FURTHEST_CELL: Vec3 = Vec3::splat(4e6);

/// Where each cell's agents start in a sorted state.
#[derive(Clone, Debug)]
pub(crate) struct Bins {
    pub(in crate::cpu) table: Table,
    pub(super) sort: Sort,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::cpu) struct Table {
    pub grid: Grid,
    pub(super) cells: IVec3,
    pub(super) inverse_cell_size: Vec3,
    pub(super) volume: bool,
    origin: Vec3,
}

impl Bins {
    /// Empty bins, if the plan has a grid.
    pub fn new(plan: &Plan) -> Option<Self> {
        let grid = plan.grid?;
        let table = Table {
            grid,
            cells: grid.cells.as_ivec3(),
            inverse_cell_size: grid.cell_size.recip(),
            volume: plan.space.volume,
            origin: plan.space.origin,
        };
        Some(Self { table, sort: Sort::default() })
    }

    /// Sorts the agents by cell, and within a cell by scrambled id. `spare` is left with the
    /// agents in their old order.
    pub fn sort(&mut self, state: &mut State, spare: &mut State) {
        self.sort.run(&self.table, &state.agents);
        let gather = |batch: Batch| {
            let (width, order) = (batch.width(), self.sort.order_from(batch.first));
            let pairs = batch.agents.iter_mut().zip(order.clone());
            pairs.for_each(|(agent, index)| *agent = state.agents[index]);
            for (memory, index) in batch.memory.chunks_mut(width.max(1)).zip(order) {
                memory.copy_from_slice(&state.memory[index * width..][..width]);
            }
        };
        Batch::covering(spare, state).divide(&gather, |(), ()| ());
        std::mem::swap(&mut state.agents, &mut spare.agents);
        std::mem::swap(&mut state.memory, &mut spare.memory);
    }
}

impl Table {
    /// A position measured in cells.
    #[inline]
    pub fn point(&self, position: Vec3) -> Vec3 {
        ((position - self.origin) * self.inverse_cell_size).clamp(-FURTHEST_CELL, FURTHEST_CELL)
    }

    #[inline]
    pub(super) fn cell_of(&self, position: Vec3) -> u32 {
        let (point, cells) = (self.point(position), self.cells);
        let layer = if self.volume { floor(point.z) } else { 0 };
        (self.row_start(floor(point.y), layer) + folded(floor(point.x), cells.x)) as u32
    }

    /// The number of a row's first cell.
    #[inline]
    pub(super) fn row_start(&self, row: i32, layer: i32) -> i32 {
        let cells = self.cells;
        (folded(layer, cells.z) * cells.y + folded(row, cells.y)) * cells.x
    }
}

/// A cell's coordinate brought into the table. Most are there already, and need no division.
#[inline]
pub(super) fn folded(coordinate: i32, cells: i32) -> i32 {
    if (coordinate as u32) < cells as u32 { coordinate } else { coordinate.rem_euclid(cells) }
}

/// The cell that a coordinate is in. `f32::floor` is a call into libm on the baseline x86-64 target.
#[inline]
pub(super) fn floor(coordinate: f32) -> i32 {
    let toward_zero = coordinate as i32;
    toward_zero - i32::from(coordinate < toward_zero as f32)
}
