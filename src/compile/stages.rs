//! The stages of a step. Each back end walks this list, with one `match` over it.

use super::Plan;

/// Declares the stages in the order in which they run: `Variant "name" if is_needed,`.
macro_rules! stages {
    ($($(#[$doc:meta])* $stage:ident $name:literal if $is_needed:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Stage {
            $($(#[$doc])* $stage,)*
        }

        impl Stage {
            pub const ALL: &[Self] = &[$(Self::$stage),*];

            /// The stage's name in timings.
            pub fn name(self) -> &'static str {
                match self { $(Self::$stage => $name,)* }
            }

            fn is_needed(self, plan: &Plan) -> bool {
                let is_needed: fn(&Plan) -> bool = match self { $(Self::$stage => $is_needed,)* };
                is_needed(plan)
            }
        }
    };
}

stages! {
    /// Sorts the agents by their cells in the neighbour grid.
    Bin "bin" if |plan| plan.grid.is_some(),
    /// Finds what targets need: tracked agents, the centres of groups, and trees of their members.
    Survey "survey" if |plan| plan.targets.need_a_survey(),
    /// Moves each squad's pattern, and gives out its slots.
    Formations "form" if |plan| !plan.formations.records.is_empty(),
    /// Fires and flies projectiles. It follows `Formations`, since a weapon may aim at a slot.
    Weapons "weapons" if |plan| !plan.weapons.of_groups.is_empty(),
    /// Takes the damage of this step's hits from the agents' attributes.
    Damage "damage" if |plan| !plan.weapons.damage.is_empty(),
    /// Evaluates each agent's behaviours.
    Steer "steer" if |_| true,
    /// Works on the route fields that change: those of moving goals, and all under congestion.
    Routes "route" if |plan| plan.routes.as_ref().is_some_and(|routes| routes.can_change()),
    /// Applies motors, avoidance and walls, and moves each agent.
    Integrate "integrate" if |_| true,
    /// Removes the agents that leave, and adds those of the sources.
    Population "renew" if |plan| plan.population.is_changing(),
    /// Moves agents out of the obstacles that become solid in the next step.
    Refit "refit" if |plan| plan.phases.starts.len() > 1,
}

impl Plan {
    /// The stages that this scene needs, in their order.
    pub fn stages(&self) -> impl Iterator<Item = Stage> {
        Stage::ALL.iter().copied().filter(|stage| stage.is_needed(self))
    }
}
