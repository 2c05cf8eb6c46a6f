//! Runs the GPU's solver until route fields are done.

use super::Simulation;
use super::passes::common::route_solver::{
    Job, PUBLISH, RELAX, ROUTE_FIELDS, ROUTE_JOBS, ROUTE_LENGTHS, ROUTE_MARKS,
};
use super::runtime::{BatchSize, Executor, Gpu, Storage};
use crate::compile::routes::{NO_FIELD, UNSOLVED};
use crate::geometry::routes::{RouteGrid, TILE, UNREACHED};
use crate::{Error, timing::Instant};
use std::{collections::BTreeSet, ops::Range};

const MAX_ROUNDS_IN_A_SUBMISSION: u32 = 16;

impl Simulation {
    /// Solves the fields of fixed goals that are no part of the state, and waits until they are
    /// done.
    pub(super) fn solve_fixed_routes(&self) -> Result<(), Error> {
        let Some(routes) = &self.plan.routes else { return Ok(()) };
        let first = routes.moving.len().max(routes.stored_fields());
        self.solve_routes(first..routes.fields.len(), 0, |_| UNSOLVED)
    }

    /// Solves the `fields` as if there were no crowds. `layout` is for those of moving goals.
    pub(super) fn solve_routes(
        &self,
        fields: Range<usize>,
        layout: u32,
        goal_node: impl Fn(usize) -> u32,
    ) -> Result<(), Error> {
        let Some(routes) = &self.plan.routes else { return Ok(()) };
        if !self.gpu.can_wait {
            // Only by waiting can the host learn that the GPU's solver is done.
            self.gpu.guarded(|| {
                for index in fields {
                    let words = routes.directions(index as u32, goal_node(index), layout);
                    self.write_route_field(index, &words);
                }
            })?;
            return self.submit_changes();
        }
        let solver = Solver { gpu: &self.gpu, executor: &self.executor, grid: &routes.grid };
        let jobs = Vec::from_iter(fields.map(|index| {
            (
                Job::field(routes.traveller_of(index, layout).body, index as u32),
                routes.ends_of(index, goal_node(index), layout),
            )
        }));
        for batch in jobs.chunks(routes.batch as usize) {
            solver.solve(batch)?;
            self.gpu.submit(|encoder| self.executor.record_on_demand(encoder, PUBLISH))?;
        }
        self.gpu.wait()
    }

    /// Writes the directions of a field that the CPU has solved, as a pending change.
    pub(super) fn write_route_field(&self, index: usize, words: &[u32]) {
        let (texture, first) = (self.executor.texture(ROUTE_FIELDS), (index * words.len()) as u64);
        self.executor.pending.write_texels(&self.gpu, texture, first, bytemuck::cast_slice(words));
    }
}

pub(super) struct Solver<'a> {
    pub gpu: &'a Gpu,
    pub executor: &'a Executor,
    pub grid: &'a RouteGrid,
}

impl Solver<'_> {
    /// Leaves in [`ROUTE_LENGTHS`] the lengths to each job's ends.
    pub fn solve(&self, batch: &[(Job, Vec<u32>)]) -> Result<(), Error> {
        self.gpu
            .submit(|encoder| encoder.clear_buffer(self.executor.buffer(ROUTE_LENGTHS), 0, None))?;
        self.gpu.guarded(|| self.seed(batch))?;
        let (marks, mut batch_size) =
            (self.executor.buffer(ROUTE_MARKS), BatchSize::up_to(MAX_ROUNDS_IN_A_SUBMISSION));
        loop {
            let (rounds, started) = (batch_size.units(), Instant::now());
            let marked: Vec<u32> = self.gpu.download(4, |encoder, staging| {
                (0..rounds).for_each(|_| self.executor.record_on_demand(encoder, RELAX));
                encoder.copy_buffer_to_buffer(marks, 0, staging, 0, 4);
            })?;
            if marked[0] == 0 {
                return Ok(());
            }
            batch_size.adjust(rounds, started.elapsed());
        }
    }

    fn seed(&self, batch: &[(Job, Vec<u32>)]) {
        let job_buffer = self.executor.buffer(ROUTE_JOBS);
        let write = |handle: Storage<u32>, word: u32, value: u32| {
            self.gpu.queue().write_buffer(
                self.executor.buffer(handle),
                4 * u64::from(word),
                &value.to_le_bytes(),
            );
        };
        let mut jobs = Vec::from_iter(batch.iter().map(|(job, _)| *job));
        jobs.resize(job_buffer.size() as usize / size_of::<Job>(), Job::field(0, NO_FIELD));
        self.gpu.queue().write_buffer(job_buffer, 0, bytemuck::cast_slice(&jobs));
        let (mut tiles, columns) = (BTreeSet::new(), self.grid.columns);
        for ((_, ends), job) in batch.iter().zip(0..) {
            for number in ends.iter().map(|end| job * self.grid.nodes + end) {
                write(ROUTE_LENGTHS, number, UNREACHED);
                tiles.insert(number / columns / TILE * (columns / TILE) + number % columns / TILE);
            }
        }
        write(ROUTE_MARKS, 0, tiles.len() as u32);
        tiles.into_iter().for_each(|tile| write(ROUTE_MARKS, 1 + tile, 1));
    }
}
