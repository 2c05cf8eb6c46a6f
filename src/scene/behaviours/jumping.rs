//! The behaviour that runs up and jumps.

use super::Needs;
use crate::scene::binding::{Binder, Component, JumpKind, JumpParams, MemoryField};
use crate::scene::reading::{Diagnostic, Within, table};

table! {
    /// Runs up to a jump and takes it. It gives nothing to an agent that is past it, or cannot
    /// make it.
    pub struct Jump(
        /// The name of a `[jump.NAME]` table.
        jump: String,
    ) {
        /// The length of the run-up; if left out, what the agent needs to gather speed.
        run_up: Option<f32> = None => NotNegative,
        /// Whether to take the jump again whenever the agent is back behind it.
        repeat: bool = false,
        /// Seconds in which to reach the wanted velocity.
        time_to_target: f32 = 0.1 => NotNegative,
    }
    bound { site: JumpParams, memory_field: MemoryField }
    bound by bind
}

impl Jump {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.site = binder.jump(&self.jump).within("jump")?;
        let components = match self.site.kind {
            JumpKind::Hole => Component::VECTOR,
            _ => &[Component::Whole("stage")],
        };
        self.memory_field = binder.reserve_memory("jump", components)?;
        Ok(())
    }
}

impl Needs for Jump {}
