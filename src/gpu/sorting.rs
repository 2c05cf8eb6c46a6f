//! The passes of the scan and of the repeatable counting sort.

use super::program::{Op, Program, WORKGROUP, Workgroups};
use super::shader::Shader;
use wgpu::TextureFormat::{R32Uint, Rgba32Uint};

/// Numbers that one workgroup scans.
pub(crate) const SCAN_BLOCK: u32 = 4096;

/// Turns the first `count` numbers of a buffer into `count + 1` running sums in a texture.
pub(crate) struct Scan<'a> {
    pub values: &'a str,
    pub sums: &'a str,
    pub count: u32,
    pub only_when_crowded: bool,
}

impl Scan<'_> {
    pub fn ops(&self, program: &mut Program, base: &Shader) -> [Op; 3] {
        let blocks = self.count / SCAN_BLOCK + 1;
        program.storage(self.values, u64::from(blocks * SCAN_BLOCK) * 4);
        program.texture(self.sums, R32Uint, u64::from(blocks * SCAN_BLOCK));
        program.storage("lane_offsets", u64::from(blocks * WORKGROUP) * 4);
        program.storage("block_sums", u64::from(blocks) * 4);
        let shader = program.shader(base.clone().with_file("bin/scan"));
        let (each_block, once) = match self.only_when_crowded {
            true => (crowded(1), crowded(2)),
            false => (Workgroups::Fixed([blocks, 1]), Workgroups::ONE),
        };
        let aliases = [("values", self.values), ("sums", self.sums)];
        [("sum_blocks", each_block.clone()), ("scan_block_sums", once), ("scan_blocks", each_block)]
            .map(|(entry, workgroups)| Op::run(shader, entry, workgroups, &aliases))
    }
}

fn crowded(which: u64) -> Workgroups {
    Workgroups::Indirect("crowded_dispatch", which)
}

/// A sort by a shader that builds on `bin/sort`.
pub(crate) struct Sort<'a> {
    pub shader: usize,
    /// The entry point that puts each agent in its place.
    pub last_pass: &'static str,
    /// The texture that gets each cell's start.
    pub table: &'a str,
    /// A texture that the sort may use until its last pass.
    pub tickets: &'a str,
    pub cells: u32,
    pub agents: u32,
}

impl Sort<'_> {
    pub fn ops(&self, program: &mut Program, base: &Shader) -> Vec<Op> {
        program.texture(self.tickets, Rgba32Uint, self.agents.into());
        program.texture("keys", R32Uint, self.agents.into());
        program.storage("crowded", 4);
        program.storage("crowded_dispatch", 9 * 4);
        // Each scan leaves the counts at zero, so cells and buckets can share them.
        let aliases = [
            ("cell_counts", "counts"),
            ("bucket_counts", "counts"),
            ("cell_starts", self.table),
            ("tickets", self.tickets),
        ];
        let run = |entry, workgroups| Op::run(self.shader, entry, workgroups, &aliases);
        let scan = |sums, count, only_when_crowded| Scan {
            values: "counts",
            sums,
            count,
            only_when_crowded,
        };
        let everyone = || Workgroups::covering(self.agents);

        let mut ops = vec![run("count_cells", everyone())];
        ops.extend(scan(self.table, self.cells, false).ops(program, base));
        ops.extend([run("plan_crowded_passes", Workgroups::ONE), run("count_buckets", crowded(0))]);
        ops.extend(scan("bucket_starts", self.agents, true).ops(program, base));
        ops.extend([run("scatter_keys", everyone()), run(self.last_pass, everyone())]);
        ops
    }
}
