//! The passes of the scan and of the repeatable counting sort.

use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{
    Op, Program, ShaderId, Storage, TEXELS_IN_A_ROW, Texture, WORKGROUP, Workgroups,
};

/// Numbers that one workgroup scans in a large scan.
pub(crate) const SCAN_BLOCK: u32 = TEXELS_IN_A_ROW as u32;
/// A sort of fewer agents into fewer than twice as many cells is scanned by one workgroup.
const SMALL_SORT: u32 = 8192;
/// The most cells that the bits of a `CELL_RANKS` entry can number.
pub(crate) const MAX_CELLS: u64 = (1 << 26) - 1;

/// Each scan leaves the counts and the buckets at zero, so every sort can share them.
pub(crate) const CELL_COUNTS: Storage<u32> = Storage::named("cell_counts");
const BUCKETS: Storage<[u32; 4]> = Storage::named("buckets");
const BUCKET_LINKS: Storage<u32> = Storage::named("bucket_links");
pub(crate) const CELL_STARTS: Texture<u32> = Texture::named("cell_starts");
const CELL_RANKS: Texture<u32> = Texture::named("cell_ranks");
const KEYS: Texture<u32> = Texture::named("keys");
const LANE_OFFSETS: Storage<u32> = Storage::named("lane_offsets");
const BLOCK_SUMS: Storage<u32> = Storage::named("block_sums");
// What `shaders/bin/scan.wgsl` calls its input and its output.
const VALUES: Storage<u32> = Storage::named("values");
const SUMS: Texture<u32> = Texture::named("sums");

/// Turns the first `count` numbers of a buffer into `count + 1` running sums in a texture.
pub(crate) struct Scan {
    pub values: Storage<u32>,
    pub sums: Texture<u32>,
    pub count: u32,
    pub in_one_workgroup: bool,
}

impl Scan {
    pub fn ops(&self, program: &mut Program) -> Vec<Op> {
        let blocks = self.count / SCAN_BLOCK + 1;
        program.storage(self.values, blocks * SCAN_BLOCK);
        program.texture(self.sums, blocks * SCAN_BLOCK);
        program.storage(BUCKETS, 1_u32);

        let shader = program.shader(Shader::default().with_file("bin/scan"));
        let run = |entry, workgroups| {
            let kernel = shader.run(entry, Workgroups::Fixed([workgroups, 1]));
            Op::from(kernel.substitute(VALUES, self.values).substitute(SUMS, self.sums))
        };
        if self.in_one_workgroup {
            return vec![run("scan_in_one_workgroup", 1)];
        }
        program.storage(LANE_OFFSETS, blocks * WORKGROUP);
        program.storage(BLOCK_SUMS, blocks);
        vec![run("sum_blocks", blocks), run("scan_block_sums", 1), run("scan_blocks", blocks)]
    }
}

/// A sort by a shader that imports `bin/sort`, once every agent has its cell and its rank.
pub(crate) struct Sort {
    pub shader: ShaderId,
    /// The entry point that puts each agent in its place.
    pub last_entry: &'static str,
    /// The texture that receives each cell's start.
    pub starts: Texture<u32>,
    pub cells: u32,
    pub agents: u32,
}

impl Sort {
    /// Runs an entry point of the sort's shader.
    pub fn run(&self, entry: &'static str, workgroups: Workgroups) -> Op {
        self.shader.run(entry, workgroups).substitute(CELL_STARTS, self.starts).into()
    }

    pub fn ops(&self, program: &mut Program) -> Vec<Op> {
        program.texture(CELL_RANKS, self.agents);
        program.texture(KEYS, self.agents);
        // A vector for the flag, and a word for every two agents.
        program.storage(BUCKETS, 1 + self.agents.div_ceil(8));
        program.storage(BUCKET_LINKS, self.agents);

        // A grid has at most two cells an agent, so a live change of radius cannot change this.
        let in_one_workgroup = self.agents < SMALL_SORT && self.cells < 2 * SMALL_SORT;
        let scan =
            Scan { values: CELL_COUNTS, sums: self.starts, count: self.cells, in_one_workgroup };
        let mut ops = scan.ops(program);
        let everyone = |entry| self.run(entry, Workgroups::covering(self.agents));
        ops.extend(["scatter_keys", self.last_entry].map(everyone));
        ops
    }
}

/// The most agents that are sure to fit, and their cells too, in textures of so many texels.
pub(crate) fn most_agents(texels: u64) -> u64 {
    // A grid has at most two cells an agent, and never more than 2^24.
    let cells = texels.saturating_sub(SCAN_BLOCK.into());
    if cells >= 1 << 24 { texels } else { cells / 2 }
}
