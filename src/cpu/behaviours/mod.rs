//! One file for each behaviour, found through the list in `scene::behaviours`.

use super::shared::*;
use crate::scene::behaviours::with_behaviours;
use crate::scene::{Behaviour, BehaviourKind};

macro_rules! dispatch {
    ($($name:ident: $ty:ident,)*) => {
        $(mod $name;)*

        /// The behaviour's result before its weight.
        pub(super) fn evaluate(me: &Me, behaviour: &Behaviour) -> Steering {
            let result = match &behaviour.kind {
                $(BehaviourKind::$ty(parameters) => $name::$name(me, parameters),)*
            };
            me.trace(move |trace| trace.results.insert(Node::of(behaviour), result));
            result
        }
    };
}
with_behaviours!(dispatch);

/// Whether the behaviour steers orientation, in the states that the agent is in.
pub(super) fn turns_now(me: &Me, behaviour: &Behaviour) -> bool {
    let children = match &behaviour.kind {
        BehaviourKind::States(machine) => &states::present_state(me, machine).steer,
        BehaviourKind::Pipeline(p) if !pipeline::is_deadlocked(me, p) => &[][..],
        _ => behaviour.needs().children().unwrap_or_default(),
    };
    behaviour.needs().turns() || children.iter().any(|child| turns_now(me, child))
}
