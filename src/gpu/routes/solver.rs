//! The passes of `shaders/routes/solve.wgsl`, and running them until a batch of fields is done.

use crate::gpu::program::{Op, Program, Stage, Workgroups};
use crate::gpu::{machine::Machine, pace::Pace, shader::Shader};
use crate::scene::plan::routes::{NO_FIELD, RouteGrid, TILE, UNREACHED};
use crate::{Error, Gpu};
use bytemuck::{Pod, Zeroable};
use std::collections::BTreeSet;
use std::time::Instant;
use wgpu::TextureFormat::R32Uint;

/// Invocations in the solver's workgroups.
const TEAM: u32 = 4 * TILE;
const MOST_ROUNDS_IN_A_SUBMISSION: u32 = 16;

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
    pub fn trip(start: u32) -> Self {
        Self { start, ..Self::field(0, NO_FIELD) }
    }
}

/// Buffers for `jobs` fields to be solved in: their jobs, lengths and marks.
pub(super) struct Bench<'a> {
    pub grid: &'a RouteGrid,
    pub jobs: u32,
    pub buffers: [&'static str; 3],
}

impl Bench<'_> {
    pub fn add_buffers(&self, program: &mut Program, jobs: &[Job]) {
        let nodes = u64::from(self.grid.nodes) * u64::from(self.jobs);
        let tiles = nodes / u64::from(TILE * TILE);
        program.filled_storage(self.buffers[0], 16 * u64::from(self.jobs), jobs);
        program.storage(self.buffers[1], 4 * nodes);
        program.storage(self.buffers[2], 4 + 4 * tiles);
        program.storage("route_queue", 4 * tiles);
    }

    pub fn run(&self, shader: usize, entry: &'static str, workgroups: Workgroups) -> Op {
        let variables = ["route_jobs", "route_lengths", "route_marks"];
        Op::run(shader, entry, workgroups, &Vec::from_iter(variables.into_iter().zip(self.buffers)))
    }

    /// Relaxes the marked tiles of each colour in turn.
    pub fn round(&self, solver: usize) -> Vec<Op> {
        let sides = [self.grid.columns, self.grid.nodes / self.grid.columns];
        let of_a_colour: u32 = sides.map(|side| side.div_ceil(2 * TILE)).iter().product();
        let every_tile = Workgroups::Fixed([of_a_colour.div_ceil(TEAM), self.jobs]);
        let passes = |(gather, colour)| {
            let queued = Workgroups::Indirect("route_dispatch", colour);
            [self.run(solver, gather, every_tile.clone()), self.run(solver, "relax", queued)]
        };
        let gathers = ["gather_first", "gather_second", "gather_third", "gather_fourth"];
        gathers.into_iter().zip(0..).flat_map(passes).collect()
    }

    /// Workgroups that cover the words of one field.
    fn word_workgroups(&self) -> u32 {
        (self.grid.nodes / 8).div_ceil(TEAM)
    }
}

pub(super) fn solver_shader(program: &mut Program) -> usize {
    program.shader(Shader::default().with_file("routes/solve"))
}

/// Adds the chore `relax`, and `publish` if the program has fields to publish to.
pub(super) fn add_solver(program: &mut Program, grid: &RouteGrid, links: &[u8], jobs: u32) {
    let bench = Bench { grid, jobs, buffers: ["route_jobs", "route_lengths", "route_marks"] };
    bench.add_buffers(program, &[]);
    program.table("route_links", R32Uint, links.as_chunks::<4>().0);
    program.filled_storage("route_dispatch", 48, &[[0_u32, 1, 1]; 4]);
    let solver = solver_shader(program);
    program.chores.push(Stage { name: "relax", ops: bench.round(solver) });
    if program.textures.iter().any(|texture| texture.name == "route_fields") {
        let every_word = Workgroups::Fixed([bench.word_workgroups(), jobs]);
        let ops = vec![bench.run(solver, "publish", every_word)];
        program.chores.push(Stage { name: "publish", ops });
    }
}

pub(crate) struct Solver<'a> {
    pub gpu: &'a Gpu,
    pub machine: &'a Machine,
    pub grid: &'a RouteGrid,
}

impl Solver<'_> {
    /// Leaves in `route_lengths` the lengths to each job's ends.
    pub fn solve(&self, batch: &[(Job, Vec<u32>)]) -> Result<(), Error> {
        self.gpu.submit(|encoder| {
            encoder.clear_buffer(self.machine.buffer("route_lengths"), 0, None)
        })?;
        self.gpu.guarded(|| self.plant(batch))?;
        let (marks, mut pace) =
            (self.machine.buffer("route_marks"), Pace::up_to(MOST_ROUNDS_IN_A_SUBMISSION));
        loop {
            let (rounds, started) = (pace.units(), Instant::now());
            let marked: Vec<u32> = self.gpu.download(4, |encoder, staging| {
                (0..rounds).for_each(|_| self.machine.record_chore(encoder, "relax"));
                encoder.copy_buffer_to_buffer(marks, 0, staging, 0, 4);
            })?;
            if marked[0] == 0 {
                return Ok(());
            }
            pace.learn(rounds, started.elapsed());
        }
    }

    fn plant(&self, batch: &[(Job, Vec<u32>)]) {
        let buffer = |name| self.machine.buffer(name);
        let write = |name, word: u32, value: u32| {
            self.gpu.queue().write_buffer(buffer(name), 4 * u64::from(word), &value.to_le_bytes());
        };
        let mut jobs = Vec::from_iter(batch.iter().map(|(job, _)| *job));
        jobs.resize(
            buffer("route_jobs").size() as usize / size_of::<Job>(),
            Job::field(0, NO_FIELD),
        );
        self.gpu.queue().write_buffer(buffer("route_jobs"), 0, bytemuck::cast_slice(&jobs));
        let (mut tiles, columns) = (BTreeSet::new(), self.grid.columns);
        for ((_, ends), job) in batch.iter().zip(0..) {
            for number in ends.iter().map(|end| job * self.grid.nodes + end) {
                write("route_lengths", number, UNREACHED);
                tiles.insert(number / columns / TILE * (columns / TILE) + number % columns / TILE);
            }
        }
        write("route_marks", 0, tiles.len() as u32);
        tiles.into_iter().for_each(|tile| write("route_marks", 1 + tile, 1));
    }
}
