//! Where agents come from and go to while a scene runs.

use super::binding::Binder;
use super::reading::{Diagnostic, Within, table};
use super::{Region, Spawn};

table! {
    /// Emits agents at a steady rate.
    pub struct AgentSource(
        /// The name of the group that they join.
        group: String,
        /// Agents a second.
        rate: f32 => Extent,
        /// Where and how they start.
        spawn: Spawn,
    ) {
        /// It stops after this many.
        total: Option<u32> = None,
        /// Seconds before it begins.
        delay: f32 = 0.0 => NotNegative,
        /// Whether an agent that is due waits until it can start clear of all others.
        wait_for_room: bool = false,
    }
    bound by bind
}

impl AgentSource {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        binder.group_index(&self.group).map(drop).within("group")
    }
}

table! {
    /// Removes the agents whose centres are inside a region at the end of a step.
    pub struct Sink() {
        /// The names of the groups that it takes; all of them if left out.
        groups: Option<Vec<String>> = None,
    }
    flatten
    /// Where it is.
    region: Region;
    bound by bind
}

impl Sink {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        binder.group_mask(&self.groups, 0).map(drop)
    }
}
