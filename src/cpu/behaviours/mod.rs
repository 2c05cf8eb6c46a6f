//! One file for each behaviour, found through the list in `scene::behaviours`.

use super::shared::*;
use crate::scene::behaviours::with_behaviours;
use crate::scene::{Behaviour, BehaviourKind};

macro_rules! dispatch {
    ($($name:ident: $ty:ident,)*) => {
        $(mod $name;)*

        /// The behaviour's result before its weight.
        pub(super) fn evaluate(me: &Me, behaviour: &Behaviour) -> Steering {
            match &behaviour.kind {
                $(BehaviourKind::$ty(parameters) => $name::$name(me, parameters),)*
            }
        }
    };
}
with_behaviours!(dispatch);
