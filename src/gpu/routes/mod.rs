//! Route fields on the GPU: those of fixed goals are solved in advance, the others step by step.

mod router;
pub(crate) mod solver;
mod watch;

pub use router::Router;

use super::program::Program;
use super::{Simulation, shader::Shader};
use crate::scene::plan::Plan;
use crate::scene::plan::routes::{EDITIONS, UNSOLVED};
use crate::{Error, agent::State};
use solver::{Job, Solver};
use std::ops::Range;
use wgpu::TextureFormat::{R32Uint, Rgba32Uint};

/// Adds what agents read, the solver, and a stage if any goal moves.
pub(super) fn add_routes(plan: &Plan, program: &mut Program, base: &Shader) {
    let Some(routes) = &plan.routes else { return };
    let words = u64::from(routes.grid.nodes / 8) * routes.fields.len() as u64;
    program.uniform("route_grid", &[routes.grid]);
    program.table("route_table", Rgba32Uint, &routes.table);
    program.texture("route_fields", R32Uint, words);
    program.storage(EDITIONS, 8 * routes.moving.len() as u64);
    if routes.grid.nodes > 0 {
        solver::add_solver(program, &routes.grid, &routes.links, routes.batch);
    }
    if !routes.moving.is_empty() {
        watch::add_stage(routes, program, base);
    }
}

impl Simulation {
    /// Solves the fields of fixed goals, and waits for them.
    pub(crate) fn solve_fixed_routes(&self) -> Result<(), Error> {
        let Some(routes) = &self.plan.routes else { return Ok(()) };
        self.solve_routes(routes.moving.len()..routes.fields.len(), |_| UNSOLVED)
    }

    /// A moving goal's field follows from its edition, so a state need not hold it.
    pub(super) fn restore_moving_routes(&self, state: &State) -> Result<(), Error> {
        let (Some(routes), Some(editions)) = (&self.plan.routes, state.shared.get(EDITIONS)) else {
            return Ok(());
        };
        self.solve_routes(0..routes.moving.len(), |field| editions[2 * field])
    }

    fn solve_routes(
        &self,
        fields: Range<usize>,
        edition: impl Fn(usize) -> u32,
    ) -> Result<(), Error> {
        let Some(routes) = &self.plan.routes else { return Ok(()) };
        let solver = Solver { gpu: &self.gpu, machine: &self.machine, grid: &routes.grid };
        let jobs = Vec::from_iter(fields.map(|index| {
            let field = &routes.fields[index];
            (Job::field(field.body, index as u32), field.ends_in(edition(index)))
        }));
        for batch in jobs.chunks(routes.batch as usize) {
            solver.solve(batch)?;
            self.gpu.submit(|encoder| self.machine.record_chore(encoder, "publish"))?;
        }
        self.gpu.wait()
    }
}
