//! The behaviour that runs up and jumps.

use super::{Behaviour, BehaviourKind, Needs};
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
    bound { site: JumpParams, memory_field: MemoryField, is_left_to_route: bool }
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

impl Behaviour {
    /// Marks each `jump` that is active at the same time as a `navigate` whose route takes jumps.
    /// `takes_jumps` says that of a request.
    pub(crate) fn leave_jumps_to_routes(&mut self, takes_jumps: &dyn Fn(u32) -> bool) {
        self.leave_jumps(takes_jumps, false);
    }

    fn leave_jumps(&mut self, takes_jumps: &dyn Fn(u32) -> bool, is_routed: bool) {
        let is_routed = is_routed || self.always_navigates(takes_jumps);
        let lists = match &mut self.kind {
            BehaviourKind::Jump(jump) => return jump.is_left_to_route = is_routed,
            BehaviourKind::States(it) => it.of.iter_mut().map(|state| &mut state.steer).collect(),
            BehaviourKind::Blend(it) => vec![&mut it.of],
            BehaviourKind::Priority(it) => vec![&mut it.of],
            BehaviourKind::Strongest(it) => vec![&mut it.of],
            BehaviourKind::Budget(it) => vec![&mut it.of],
            BehaviourKind::RoundRobin(it) => vec![&mut it.of],
            _ => return,
        };
        for list in lists {
            let is_routed = is_routed || list.iter().any(|it| it.always_navigates(takes_jumps));
            list.iter_mut().for_each(|it| it.leave_jumps(takes_jumps, is_routed));
        }
    }

    fn always_navigates(&self, takes_jumps: &dyn Fn(u32) -> bool) -> bool {
        match &self.kind {
            BehaviourKind::Navigate(it) => takes_jumps(it.route.request),
            BehaviourKind::States(_) | BehaviourKind::Pipeline(_) => false,
            _ => (self.needs().children().unwrap_or_default().iter())
                .any(|child| child.always_navigates(takes_jumps)),
        }
    }
}
