//! The least memory traffic of each stage.

use super::machine::Machine;
use super::program::{Op, Stage, Workgroups};
use naga::valid::GlobalUse;
use std::collections::BTreeSet;

impl Machine {
    /// The size of all that a stage reads, plus that of all that it writes. Passes that run only
    /// on demand are left out.
    pub(super) fn bytes_touched(&self, stage: &Stage) -> u64 {
        let mut touched = BTreeSet::new();
        for op in &stage.ops {
            let Op::Run(kernel) = op else { continue };
            if matches!(kernel.workgroups, Workgroups::Indirect(..)) {
                continue;
            }
            for (variable, usage) in self.shaders[kernel.shader].uses(kernel.entry) {
                let name = variable.name.as_deref().unwrap_or_default();
                // A texture is only a handle to naga, so its name tells how it is used.
                let is_output = name.ends_with("_out");
                let writes = is_output || usage.contains(GlobalUse::WRITE);
                let reads = !is_output && usage.contains(GlobalUse::READ);
                let ways = [("read", reads), ("written", writes)].into_iter().filter(|way| way.1);
                touched.extend(ways.map(|(way, _)| (kernel.resource_of(name), way)));
            }
        }
        touched.into_iter().map(|(name, _)| self.program.size_of(name)).sum()
    }
}
