//! Shortest lengths on a map, with no scene.

use super::passes::common::route_solver::{
    Job, ROUTE_GRID, ROUTE_LENGTHS, ROUTE_TABLE, add_solver,
};
use super::routing::Solver;
use super::runtime::{Executor, Gpu, Program};
use crate::compile::routes::batch_size;
use crate::geometry::routes::{RouteGrid, STRAIGHT, UNREACHED, links};
use crate::{Error, io::Map};
use glam::{UVec2, Vec2};

/// Measures shortest routes between the cells of a map on the GPU: with eight neighbours, diagonals
/// of √2 and no cutting of corners.
#[derive(Debug)]
pub struct Router<'a> {
    gpu: &'a Gpu,
    map: &'a Map,
    grid: RouteGrid,
    executor: Executor,
    batch: u32,
}

impl<'a> Router<'a> {
    /// Makes room to measure up to `trips` trips side by side; more are measured in batches.
    pub fn new(gpu: &'a Gpu, map: &'a Map, trips: usize) -> Result<Self, Error> {
        let cells = UVec2::new(map.width(), map.height());
        let grid = RouteGrid::with_nodes(Vec2::splat(0.5), 1.0, cells);
        let (mut program, batch) = (Program::default(), batch_size(&grid, trips));
        program.uniform(ROUTE_GRID, &[grid]);
        program.table(ROUTE_TABLE, &[]);
        add_solver(&mut program, &grid, &links::of_map(&grid, map), batch, Default::default());
        Ok(Self { gpu, map, grid, executor: Executor::new(gpu, &program)?, batch })
    }

    /// How many trips are measured side by side.
    pub fn batch(&self) -> usize {
        self.batch as usize
    }

    /// The length of each trip, given as the column and row of its start and of its goal. There is
    /// none where no route exists, or an end is solid or off the map.
    pub fn lengths(&mut self, trips: &[[[u32; 2]; 2]]) -> Result<Vec<Option<f64>>, Error> {
        let solver = Solver { gpu: self.gpu, executor: &self.executor, grid: &self.grid };
        let node = |[x, y]: [u32; 2]| {
            let is_free = !self.map.is_solid(x as i32, y as i32);
            is_free.then(|| y * self.grid.columns + x)
        };
        let mut lengths = Vec::new();
        for batch in trips.chunks(self.batch()) {
            let jobs = Vec::from_iter(batch.iter().map(|trip| match trip.map(node) {
                [Some(start), Some(goal)] => (Job::length_from(start), vec![goal]),
                _ => (Job::length_from(0), Vec::new()),
            }));
            solver.solve(&jobs)?;
            let stored: Vec<u32> =
                self.gpu.download(4 * jobs.len() as u64, |encoder, staging| {
                    let all = self.executor.buffer(ROUTE_LENGTHS);
                    for ((job, _), index) in jobs.iter().zip(0..) {
                        let word = index * u64::from(self.grid.nodes) + u64::from(job.start);
                        encoder.copy_buffer_to_buffer(all, 4 * word, staging, 4 * index, 4);
                    }
                })?;
            let length = |word| f64::from(UNREACHED - word) / f64::from(STRAIGHT);
            lengths.extend(stored.into_iter().map(|word| (word != 0).then(|| length(word))));
        }
        Ok(lengths)
    }
}
