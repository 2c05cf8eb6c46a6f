//! Behaviours that react to the agents nearby.

use super::Needs;
use crate::scene::reading::{Diagnostic, choice, table};
use crate::scene::{binding::Binder, sight::Sight};

/// Declares a behaviour that only sums over its neighbours, with the keys that select them. Without
/// `groups` it sees its `own_group` or `every_group`.
macro_rules! neighbour_behaviour {
    (
        $(#[doc = $doc:literal])*
        pub struct $name:ident sees $default:ident { $($fields:tt)* }
    ) => {
        table! {
            $(#[doc = $doc])*
            pub struct $name(
                /// Agents nearer than this are neighbours.
                radius: f32 => Positive,
            ) {
                /// The whole angle of the cone that the agent sees; all round if left out.
                field_of_view: Option<f32> = None => Arc,
                /// The names of the groups that it sees.
                groups: Option<Vec<String>> = None,
                /// Whether obstacles hide the neighbours behind them.
                blocked_by_obstacles: bool = false,
                $($fields)*
            }
            bound { sight: Sight }
            host only { radius, field_of_view, blocked_by_obstacles }
            bound by bind
        }

        impl $name {
            fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
                let groups = binder.group_mask(&self.groups, binder.$default())?;
                self.sight = Sight::new(self.radius, self.field_of_view, groups, self.blocked_by_obstacles);
                Ok(())
            }
        }

        impl Needs for $name {
            fn sight(&self) -> Option<Sight> {
                Some(self.sight)
            }

            fn is_cheap_per_neighbour(&self) -> bool {
                true
            }
        }
    };
}

choice! {
    /// How a neighbour's push fades with distance d.
    pub enum Falloff {
        /// `strength` / d
        Inverse = "inverse",
        /// `strength` / d²
        InverseSquare = "inverse_square",
        /// From the greatest acceleration at d = 0 to nothing at `radius`.
        Linear = "linear",
    }
}

neighbour_behaviour! {
    /// Keeps away from neighbours.
    pub struct Separation sees own_group {
        /// How the push fades with distance.
        falloff: Falloff = Falloff::Inverse,
        /// The push at distance 1, for the two inverse falloffs.
        strength: f32 = 1.0 => NotNegative,
    }
}

neighbour_behaviour! {
    /// Moves toward the middle of the neighbours.
    pub struct Cohesion sees own_group {
        /// Acceleration for each unit of distance from that middle.
        strength: f32 = 1.0 => NotNegative,
    }
}

neighbour_behaviour! {
    /// Matches the mean velocity of the neighbours.
    pub struct Alignment sees own_group {
        /// Seconds in which to match it.
        time_to_target: f32 = 0.1 => NotNegative,
    }
}
