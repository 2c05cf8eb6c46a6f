//! The behaviour that runs up and jumps.

use super::Needs;
use crate::scene::plan::{Leap, Resolver, Slot};
use crate::scene::reading::{Fault, Within, table};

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
    derived { leap: Leap, slot: Slot }
    checked by bind
}

impl Jump {
    fn bind(&mut self, resolver: &mut Resolver) -> Result<(), Fault> {
        self.leap = resolver.terrain.leap(&self.jump).within("jump")?;
        self.slot = resolver.reserve_slot()?;
        Ok(())
    }
}

impl Needs for Jump {}
