//! The passes that solve a batch of route fields side by side.

use crate::compile::routes::NO_FIELD;
use crate::geometry::routes::{RouteGrid, TILE};
use crate::gpu::codegen::RouteFeatures;
use crate::gpu::runtime::{
    Indirect, Kernel, OnDemand, Program, ShaderId, Storage, Texture, Uniform, Workgroups,
};
use bytemuck::{Pod, Zeroable};

/// Invocations in the solver's workgroups.
pub(crate) const SOLVER_WORKGROUP: u32 = 4 * TILE;

pub(crate) const ROUTE_GRID: Uniform<RouteGrid> = Uniform::named("route_grid");
pub(crate) const ROUTE_TABLE: Texture<[u32; 4]> = Texture::named("route_table");
pub(crate) const ROUTE_FIELDS: Texture<u32> = Texture::named("route_fields");
pub(crate) const ROUTE_JOBS: Storage<Job> = Storage::named("route_jobs");
pub(crate) const ROUTE_LENGTHS: Storage<u32> = Storage::named("route_lengths");
/// The number of marked tiles, and then a word for each tile.
pub(crate) const ROUTE_MARKS: Storage<u32> = Storage::named("route_marks");
const ROUTE_LINKS: Texture<[u8; 4]> = Texture::named("route_links");
const ROUTE_QUEUE: Storage<u32> = Storage::named("route_queue");
const ROUTE_DISPATCH: Indirect = Indirect("route_dispatch");
const ROUTE_COLOUR: Uniform<u32> = Uniform::named("route_colour");
/// Each holds its own index, and is bound as `ROUTE_COLOUR` in the passes of that colour.
const COLOURS: [Uniform<u32>; 4] = [
    Uniform::named("first_colour"),
    Uniform::named("second_colour"),
    Uniform::named("third_colour"),
    Uniform::named("fourth_colour"),
];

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
        program.filled_storage(self.jobs, self.count, jobs);
        program.storage(self.lengths, self.tiles() * u64::from(TILE * TILE));
        program.storage(self.marks, 1 + self.tiles());
        COLOURS.into_iter().zip(0..).for_each(|(colour, index)| program.uniform(colour, &[index]));
    }

    pub fn run(&self, shader: ShaderId, entry: &'static str, workgroups: Workgroups) -> Kernel {
        let kernel = shader.run(entry, workgroups).substitute(ROUTE_JOBS, self.jobs);
        kernel.substitute(ROUTE_LENGTHS, self.lengths).substitute(ROUTE_MARKS, self.marks)
    }

    /// The most tiles that have one colour, in one field.
    pub fn tiles_of_a_colour(&self) -> u32 {
        let sides = [self.grid.columns, self.grid.nodes / self.grid.columns];
        sides.map(|side| side.div_ceil(2 * TILE)).iter().product()
    }

    fn tiles(&self) -> u64 {
        u64::from(self.grid.nodes / (TILE * TILE)) * u64::from(self.count)
    }
}

/// The kernel once for each colour of tile.
pub(crate) fn in_each_colour(kernel: Kernel) -> [Kernel; 4] {
    COLOURS.map(|colour| kernel.clone().substitute(ROUTE_COLOUR, colour))
}

/// Adds [`RELAX`] for `count` fields at a time, and [`PUBLISH`] if the program has
/// [`ROUTE_FIELDS`].
pub(crate) fn add_solver(
    program: &mut Program,
    grid: &RouteGrid,
    links: &[u8],
    count: u32,
    features: RouteFeatures,
) {
    let space =
        Workspace { grid, count, jobs: ROUTE_JOBS, lengths: ROUTE_LENGTHS, marks: ROUTE_MARKS };
    space.add_buffers(program, &[]);
    program.table(ROUTE_LINKS, links.as_chunks().0);
    program.indirect(ROUTE_DISPATCH, &[[0, 1, 1]; 4]);
    program.storage(ROUTE_QUEUE, space.tiles());
    let solver = program.shader(features.shader().with_file("routes/solve"));
    let covering = |each: u32| Workgroups::Fixed([each.div_ceil(SOLVER_WORKGROUP), count]);
    let queueing = space.run(solver, "queue_tiles", covering(space.tiles_of_a_colour()));
    let round = in_each_colour(queueing).into_iter().zip(0..).flat_map(|(queueing, colour)| {
        let queued = Workgroups::Indirect(ROUTE_DISPATCH, colour);
        [queueing.into(), space.run(solver, "relax_queued", queued).into()]
    });
    let over_jumps = features.jumps.then(|| space.run(solver, "relax_jumps", covering(1)).into());
    program.add_on_demand(RELAX, round.chain(over_jumps).collect());
    if program.texels_of(ROUTE_FIELDS).is_some() {
        let publishing = space.run(solver, "publish", covering(grid.nodes / 8));
        program.add_on_demand(PUBLISH, vec![publishing.into()]);
    }
}
