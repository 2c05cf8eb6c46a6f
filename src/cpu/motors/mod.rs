//! From a wish to a move.

pub(super) mod chassis;
pub(super) mod drive;
pub(super) mod edges;
mod request;
pub(super) mod solid;
pub(super) mod terrain;

use super::shared::*;
use crate::scene::motor::{Motor, with_motors};

macro_rules! dispatch {
    ($($name:ident: $variant:ident($ty:ident),)*) => {
        $(mod $name;)*

        /// Runs the agent's motor on a wish.
        pub(super) fn motor(me: &Me, wish: Steering, turning: bool) -> drive::Drive {
            match &me.plan.scene.group[me.group as usize].motor {
                $(Motor::$variant(parameters) => $name::$name(me, parameters, wish, turning),)*
            }
        }
    };
}
with_motors!(dispatch);
