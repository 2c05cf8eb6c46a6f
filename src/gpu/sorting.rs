//! The passes of the scan and of the repeatable counting sort.

use super::program::{Op, Program, Workgroups};
use super::shader::Shader;

/// Numbers that one workgroup scans.
pub(crate) const SCAN_BLOCK: u32 = 4096;

/// Adds the buffer `name`, and returns the passes that turn its first `count` numbers into
/// `count + 1` running sums. With `indirect`, they run only when some cell is crowded.
pub(crate) fn scan(
    program: &mut Program,
    base: &Shader,
    name: &str,
    count: u32,
    indirect: bool,
) -> [Op; 3] {
    let blocks = count / SCAN_BLOCK + 1;
    program.storage(name, u64::from(blocks) * u64::from(SCAN_BLOCK) * 4);
    program.storage("block_sums", u64::from(blocks) * 4);
    let shader = program.shader(base.clone().with_file("bin/scan"));
    let (each_block, once) = match indirect {
        true => (crowded(1), crowded(2)),
        false => (Workgroups::Fixed([blocks, 1]), Workgroups::ONE),
    };
    [("sum_blocks", each_block.clone()), ("scan_block_sums", once), ("scan_blocks", each_block)]
        .map(|(entry, workgroups)| Op::run(shader, entry, workgroups, &[("values", name)]))
}

fn crowded(which: u64) -> Workgroups {
    Workgroups::Indirect("crowded_dispatch", which)
}

/// What to sort by: a shader that builds on `bin/sort`, and the table of cells that it fills.
pub(crate) struct Sort<'a> {
    pub shader: usize,
    pub table: &'a str,
    pub cells: u32,
    pub agents: u32,
}

impl Sort<'_> {
    /// Passes that leave each agent's place in `places`, and each cell's start in the table.
    pub fn ops(&self, program: &mut Program, base: &Shader) -> Vec<Op> {
        program.storage("places", u64::from(self.agents) * 4);
        program.storage("keys", u64::from(self.agents) * 4);
        program.storage("crowded_dispatch", 9 * 4);
        let aliases = [
            ("cell_counts", self.table),
            ("cell_starts", self.table),
            ("bucket_counts", "buckets"),
            ("bucket_starts", "buckets"),
        ];
        let run = |entry, workgroups| Op::run(self.shader, entry, workgroups, &aliases);
        let everyone = || Workgroups::covering(self.agents);

        let mut ops = vec![Op::Clear(self.table.into()), Op::Clear("crowded_dispatch".into())];
        ops.push(run("count_cells", everyone()));
        ops.extend(scan(program, base, self.table, self.cells, false));
        ops.extend([run("clear_buckets", crowded(0)), run("count_buckets", crowded(0))]);
        ops.extend(scan(program, base, "buckets", self.agents, true));
        ops.extend([run("scatter_keys", everyone()), run("find_places", everyone())]);
        ops
    }
}
