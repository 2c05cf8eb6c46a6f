//! The passes of `shaders/routes/solve.wgsl`, which solves a batch of route fields side by side.

use crate::compile::routes::NO_FIELD;
use crate::geometry::routes::{RouteGrid, TILE};
use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{
    Indirect, OnDemand, Op, Program, ShaderId, Storage, Texture, Uniform, Workgroups,
};
use bytemuck::{Pod, Zeroable};

/// Invocations in the solver's workgroups.
const SOLVER_WORKGROUP: u32 = 4 * TILE;

pub(crate) const ROUTE_GRID: Uniform<RouteGrid> = Uniform::named("route_grid");
pub(crate) const ROUTE_FIELDS: Texture<u32> = Texture::named("route_fields");
pub(crate) const ROUTE_JOBS: Storage<Job> = Storage::named("route_jobs");
pub(crate) const ROUTE_LENGTHS: Storage<u32> = Storage::named("route_lengths");
/// The number of marked tiles, and then a word for each tile.
pub(crate) const ROUTE_MARKS: Storage<u32> = Storage::named("route_marks");
const ROUTE_LINKS: Texture<[u8; 4]> = Texture::named("route_links");
const ROUTE_QUEUE: Storage<u32> = Storage::named("route_queue");
const ROUTE_DISPATCH: Indirect = Indirect("route_dispatch");

/// One round of the solver.
pub(crate) const RELAX: OnDemand = OnDemand("relax");
/// Turns the lengths into the directions of `ROUTE_FIELDS`.
pub(crate) const PUBLISH: OnDemand = OnDemand("publish");

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Job {
    pub body: u32,
    pub field: u32,
    pub start: u32,
    pub spacing: u32,
}

impl Job {
    pub fn field(body: u32, field: u32) -> Self {
        Self { body, field, start: NO_FIELD, spacing: 0 }
    }

    /// Only the length from the node `start` is wanted.
    pub fn length_from(start: u32) -> Self {
        Self { start, ..Self::field(0, NO_FIELD) }
    }
}

/// The buffers in which `count` fields are solved.
pub(crate) struct Workspace<'a> {
    pub grid: &'a RouteGrid,
    pub count: u32,
    pub jobs: Storage<Job>,
    pub lengths: Storage<u32>,
    pub marks: Storage<u32>,
}

impl Workspace<'_> {
    pub fn add_buffers(&self, program: &mut Program, jobs: &[Job]) {
        let nodes = u64::from(self.grid.nodes) * u64::from(self.count);
        let tiles = nodes / u64::from(TILE * TILE);
        program.filled_storage(self.jobs, self.count, jobs);
        program.storage(self.lengths, nodes);
        program.storage(self.marks, 1 + tiles);
        program.storage(ROUTE_QUEUE, tiles);
    }

    pub fn run(&self, shader: ShaderId, entry: &'static str, workgroups: Workgroups) -> Op {
        let kernel = shader.run(entry, workgroups).substitute(ROUTE_JOBS, self.jobs);
        kernel.substitute(ROUTE_LENGTHS, self.lengths).substitute(ROUTE_MARKS, self.marks).into()
    }

    /// Relaxes the marked tiles of each colour in turn.
    pub fn round(&self, solver: ShaderId) -> Vec<Op> {
        let sides = [self.grid.columns, self.grid.nodes / self.grid.columns];
        let of_a_colour: u32 = sides.map(|side| side.div_ceil(2 * TILE)).iter().product();
        let every_tile = Workgroups::Fixed([of_a_colour.div_ceil(SOLVER_WORKGROUP), self.count]);
        let passes = |(gather, colour)| {
            let queued = Workgroups::Indirect(ROUTE_DISPATCH, colour);
            [self.run(solver, gather, every_tile), self.run(solver, "relax", queued)]
        };
        let gathers = ["gather_first", "gather_second", "gather_third", "gather_fourth"];
        gathers.into_iter().zip(0..).flat_map(passes).collect()
    }
}

pub(crate) fn solver_shader(program: &mut Program) -> ShaderId {
    program.shader(Shader::default().with_file("routes/solve"))
}

/// Adds [`RELAX`] for `count` fields at a time, and [`PUBLISH`] if the program has
/// [`ROUTE_FIELDS`].
pub(crate) fn add_solver(program: &mut Program, grid: &RouteGrid, links: &[u8], count: u32) {
    let space =
        Workspace { grid, count, jobs: ROUTE_JOBS, lengths: ROUTE_LENGTHS, marks: ROUTE_MARKS };
    space.add_buffers(program, &[]);
    program.table(ROUTE_LINKS, links.as_chunks().0);
    program.indirect(ROUTE_DISPATCH, &[[0, 1, 1]; 4]);
    let solver = solver_shader(program);
    program.add_on_demand(RELAX, space.round(solver));
    if program.texels_of(ROUTE_FIELDS).is_some() {
        let every_word = Workgroups::Fixed([(grid.nodes / 8).div_ceil(SOLVER_WORKGROUP), count]);
        program.add_on_demand(PUBLISH, vec![space.run(solver, "publish", every_word)]);
    }
}
