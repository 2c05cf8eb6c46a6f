//! The passes of the scan and of the repeatable counting sort.

use super::program::{Op, Program, WORKGROUP, Workgroups};
use super::shader::Shader;
use wgpu::TextureFormat::R32Uint;

/// Numbers that one workgroup scans.
pub(crate) const SCAN_BLOCK: u32 = 4096;

/// Cells and buckets that a ticket can name.
pub(super) const MOST_CELLS: u64 = (1 << 26) - 1;
/// Each scan leaves the counts at zero, so cells, buckets and every sort can share them.
pub(super) const COUNTS: &str = "cell_counts";
/// The chore that hands out tickets, where the last step's are missing or out of date.
pub(super) const RECOUNT: &str = "recount";

/// Turns the first `count` numbers of a buffer into `count + 1` running sums in a texture.
pub(crate) struct Scan<'a> {
    pub values: &'a str,
    pub sums: &'a str,
    pub count: u32,
    /// It then runs only when some cell is crowded, and its sums go at the end of the texture.
    pub of_buckets: bool,
}

impl Scan<'_> {
    pub fn ops(&self, program: &mut Program, base: &Shader) -> [Op; 3] {
        let blocks = self.count / SCAN_BLOCK + 1;
        program.storage(self.values, padded(self.count) * 4);
        program.texture(self.sums, R32Uint, padded(self.count));
        program.storage("lane_offsets", u64::from(blocks * WORKGROUP) * 4);
        program.storage("block_sums", u64::from(blocks) * 4);
        program.storage("crowded", 4);

        let shader = program.shader(base.clone().with_file("bin/scan"));
        let (each_block, once, last) = match self.of_buckets {
            true => (crowded(1), crowded(2), "scan_bucket_blocks"),
            false => (Workgroups::Fixed([blocks, 1]), Workgroups::ONE, "scan_blocks"),
        };
        let aliases = [("values", self.values), ("sums", self.sums)];
        [("sum_blocks", each_block.clone()), ("scan_block_sums", once), (last, each_block)]
            .map(|(entry, workgroups)| Op::run(shader, entry, workgroups, &aliases))
    }
}

/// The sums of `count` numbers, in whole blocks.
fn padded(count: u32) -> u64 {
    u64::from(count / SCAN_BLOCK + 1) * u64::from(SCAN_BLOCK)
}

fn crowded(which: u64) -> Workgroups {
    Workgroups::Indirect("crowded_dispatch", which)
}

/// A sort by a shader that builds on `bin/sort`, from the point at which all tickets are taken.
pub(crate) struct Sort<'a> {
    pub shader: usize,
    /// The entry point that puts each agent in its place.
    pub last_pass: &'static str,
    /// The texture that gets each cell's start.
    pub table: &'a str,
    pub cells: u32,
    pub agents: u32,
}

impl Sort<'_> {
    /// A pass of the sort's shader.
    pub fn pass(&self, entry: &'static str, workgroups: Workgroups) -> Op {
        Op::run(self.shader, entry, workgroups, &[("cell_starts", self.table)])
    }

    pub fn ops(&self, program: &mut Program, base: &Shader) -> Vec<Op> {
        program.texture(self.table, R32Uint, padded(self.cells) + padded(self.agents));
        program.texture("tickets", R32Uint, self.agents.into());
        program.texture("keys", R32Uint, self.agents.into());
        program.storage("crowded_dispatch", 9 * 4);

        let scan = |count, of_buckets| Scan { values: COUNTS, sums: self.table, count, of_buckets };
        let mut ops = scan(self.cells, false).ops(program, base).to_vec();
        ops.push(self.pass("plan_crowded_passes", Workgroups::ONE));
        ops.push(self.pass("count_buckets", crowded(0)));
        ops.extend(scan(self.agents, true).ops(program, base));
        let everyone = |entry| self.pass(entry, Workgroups::covering(self.agents));
        ops.extend(["scatter_keys", self.last_pass].map(everyone));
        ops
    }
}

/// The most agents whose cells and buckets are sure to fit in a texture of so many texels.
pub(super) fn most_agents(texels: u64) -> u64 {
    let texels = texels.min(MOST_CELLS).saturating_sub(3 * u64::from(SCAN_BLOCK));
    // A grid has at most two cells an agent, and never more than 2^24.
    (texels / 3).max(texels.saturating_sub(1 << 24))
}
