//! The passes of the scan and of the repeatable counting sort.

use crate::gpu::codegen::Shader;
use crate::gpu::runtime::{
    Indirect, Op, Program, ShaderId, Storage, Texture, WORKGROUP, Workgroups,
};

/// Numbers that one workgroup scans.
pub(crate) const SCAN_BLOCK: u32 = 4096;
/// The most cells and buckets that the bits of a `CELL_RANKS` entry can number.
pub(crate) const MAX_CELLS: u64 = (1 << 26) - 1;

/// Each scan leaves the counts at zero, so cells, buckets and every sort can share them.
pub(crate) const CELL_COUNTS: Storage<u32> = Storage::named("cell_counts");
pub(crate) const CELL_STARTS: Texture<u32> = Texture::named("cell_starts");
const CELL_RANKS: Texture<u32> = Texture::named("cell_ranks");
const KEYS: Texture<u32> = Texture::named("keys");
const LANE_OFFSETS: Storage<u32> = Storage::named("lane_offsets");
const BLOCK_SUMS: Storage<u32> = Storage::named("block_sums");
const CROWDED: Storage<u32> = Storage::named("crowded");
const CROWDED_DISPATCH: Indirect = Indirect("crowded_dispatch");
// What `shaders/bin/scan.wgsl` calls its input and its output.
const VALUES: Storage<u32> = Storage::named("values");
const SUMS: Texture<u32> = Texture::named("sums");

/// Turns the first `count` numbers of a buffer into `count + 1` running sums in a texture.
pub(crate) struct Scan {
    pub values: Storage<u32>,
    pub sums: Texture<u32>,
    pub count: u32,
    /// A scan of buckets runs only when some cell is crowded, and writes the end of the texture.
    pub of_buckets: bool,
}

impl Scan {
    pub fn ops(&self, program: &mut Program, base: &Shader) -> [Op; 3] {
        let blocks = self.count / SCAN_BLOCK + 1;
        program.storage(self.values, padded(self.count));
        program.texture(self.sums, padded(self.count));
        program.storage(LANE_OFFSETS, blocks * WORKGROUP);
        program.storage(BLOCK_SUMS, blocks);
        program.storage(CROWDED, 1_u32);

        let shader = program.shader(base.clone().with_file("bin/scan"));
        let (each_block, once, last) = match self.of_buckets {
            true => (crowded(1), crowded(2), "scan_bucket_blocks"),
            false => (Workgroups::Fixed([blocks, 1]), Workgroups::ONE, "scan_blocks"),
        };
        [("sum_blocks", each_block), ("scan_block_sums", once), (last, each_block)].map(
            |(entry, workgroups)| {
                shader
                    .run(entry, workgroups)
                    .substitute(VALUES, self.values)
                    .substitute(SUMS, self.sums)
                    .into()
            },
        )
    }
}

/// The entries needed for the `count + 1` sums of `count` numbers, rounded up to whole blocks.
fn padded(count: u32) -> u64 {
    u64::from(count / SCAN_BLOCK + 1) * u64::from(SCAN_BLOCK)
}

fn crowded(which: u64) -> Workgroups {
    Workgroups::Indirect(CROWDED_DISPATCH, which)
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

    pub fn ops(&self, program: &mut Program, base: &Shader) -> Vec<Op> {
        program.texture(self.starts, padded(self.cells) + padded(self.agents));
        program.texture(CELL_RANKS, self.agents);
        program.texture(KEYS, self.agents);
        program.indirect(CROWDED_DISPATCH, &[[0; 3]; 3]);

        let scan =
            |count, of_buckets| Scan { values: CELL_COUNTS, sums: self.starts, count, of_buckets };
        let mut ops = scan(self.cells, false).ops(program, base).to_vec();
        ops.push(self.run("plan_crowded_passes", Workgroups::ONE));
        ops.push(self.run("count_buckets", crowded(0)));
        ops.extend(scan(self.agents, true).ops(program, base));
        let everyone = |entry| self.run(entry, Workgroups::covering(self.agents));
        ops.extend(["scatter_keys", self.last_entry].map(everyone));
        ops
    }
}

/// The most agents whose cells and buckets are sure to fit in a texture of so many texels.
pub(crate) fn most_agents(texels: u64) -> u64 {
    let texels = texels.min(MAX_CELLS).saturating_sub(3 * u64::from(SCAN_BLOCK));
    // A grid has at most two cells an agent, and never more than 2^24.
    (texels / 3).max(texels.saturating_sub(1 << 24))
}
