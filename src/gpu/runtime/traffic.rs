//! A lower bound on the memory traffic of each pass.

use super::executor::Executor;
use super::program::{Op, Pass};
use std::collections::BTreeSet;

impl Executor {
    /// The size of all that a pass reads, plus that of all that it writes.
    pub fn bytes_touched(&self, pass: &Pass) -> u64 {
        let (mut read, mut written) = (BTreeSet::new(), BTreeSet::new());
        for op in &pass.ops {
            let Op::Run(kernel) = op else { continue };
            for used in self.shaders[kernel.shader.0].uses(kernel.entry) {
                let name = kernel.resource_for(used.resource);
                read.extend(used.reads.then_some(name));
                written.extend(used.writes.then_some(name));
            }
        }
        let times = |name| u64::from(read.contains(name)) + u64::from(written.contains(name));
        self.program.sizes().map(|(name, bytes)| times(name) * bytes).sum()
    }
}
