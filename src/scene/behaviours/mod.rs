//! The parameters of every behaviour, and the one list of them.

mod approaching;
mod avoiding;
mod combining;
mod custom;
mod following;
mod jumping;
mod moving;
mod navigating;
mod neighbours;
mod obstacles;
mod pipeline;
mod projectiles;
mod states;

pub use approaching::*;
pub use avoiding::*;
pub use combining::*;
pub use custom::*;
pub use following::*;
pub use jumping::*;
pub use moving::*;
pub use navigating::*;
pub use neighbours::*;
pub use obstacles::*;
pub use pipeline::*;
pub use projectiles::*;
pub use states::*;

use super::reading::{Argument, Diagnostic, table, tagged};
use super::{FromAttribute, binding::Binder, sight::Sight};

/// Hands the list of behaviours to a macro. Each name is also the name of a function in
/// `shaders/behaviours/NAME.wgsl` and in `src/cpu/behaviours/NAME.rs`.
macro_rules! with_behaviours {
    ($receiver:ident) => {
        $receiver! {
            seek: Seek,
            flee: Flee,
            arrive: Arrive,
            align: Align,
            velocity_match: VelocityMatch,
            pursue: Pursue,
            evade: Evade,
            face: Face,
            look_where_going: LookWhereGoing,
            interpose: Interpose,
            offset_pursuit: OffsetPursuit,
            follow_leader: FollowLeader,
            wander: Wander,
            follow_path: FollowPath,
            follow_flow: FollowFlow,
            navigate: Navigate,
            avoid_obstacles: AvoidObstacles,
            hide: Hide,
            follow_wall: FollowWall,
            contain: Contain,
            jump: Jump,
            separation: Separation,
            cohesion: Cohesion,
            alignment: Alignment,
            avoid_agents: AvoidAgents,
            queue: Queue,
            catch: Catch,
            dodge: Dodge,
            custom: Custom,
            blend: Blend,
            priority: Priority,
            strongest: Strongest,
            budget: Budget,
            round_robin: RoundRobin,
            states: States,
            pipeline: Pipeline,
        }
    };
}
pub(crate) use with_behaviours;

/// What the compiler must know of a behaviour besides its parameters.
pub(crate) trait Needs {
    /// The neighbours that it sums over.
    fn sight(&self) -> Option<Sight> {
        None
    }

    /// Whether its work per neighbour is so small that branching to skip it would cost more.
    fn is_cheap_per_neighbour(&self) -> bool {
        false
    }

    /// Whether it steers orientation, so that the agent no longer just faces along its velocity.
    fn turns(&self) -> bool {
        false
    }

    /// Whether it reads the agent's progress field.
    fn watches_progress(&self) -> bool {
        false
    }

    /// The behaviours that it combines.
    fn children(&self) -> Option<&[Behaviour]> {
        None
    }
}

macro_rules! declare_kinds {
    ($($name:ident: $ty:ident,)*) => {
        tagged! {
            /// Which behaviour, with its parameters.
            pub enum BehaviourKind as "behaviour" { $($name: $ty($ty),)* }
        }

        impl Behaviour {
            pub(crate) fn needs(&self) -> &dyn Needs {
                match &self.kind { $(BehaviourKind::$ty(parameters) => parameters,)* }
            }
        }
    };
}
with_behaviours!(declare_kinds);

table! {
    /// A behaviour and its weight.
    pub struct Behaviour() {
        /// Multiplies the result, after the agent's limits have been applied to it.
        weight: f32 = 1.0 => NotNegative,
    }
    flatten
    /// Which behaviour, with its parameters.
    kind: BehaviourKind;
    second forms {
        /// Takes `weight` from an attribute.
        weight_from: FromAttribute for weight,
    }
    bound by bind
}

impl Behaviour {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        binder.count_parts(1)
    }

    /// This behaviour and all that it combines, parents first.
    pub(crate) fn tree(&self) -> Vec<&Self> {
        let children: Vec<&Self> = match &self.kind {
            BehaviourKind::States(states) => {
                states.of.iter().flat_map(|each| &each.steer).collect()
            }
            _ => self.needs().children().unwrap_or_default().iter().collect(),
        };
        std::iter::once(self).chain(children.into_iter().flat_map(Self::tree)).collect()
    }

    /// The neighbours that anything in its tree looks at.
    pub(crate) fn sights(&self) -> impl Iterator<Item = Sight> {
        self.tree().into_iter().flat_map(|node| match &node.kind {
            BehaviourKind::States(states) => states.sights().collect(),
            _ => Vec::from_iter(node.needs().sight()),
        })
    }

    /// The largest radius of those; 0 if there are none.
    pub(crate) fn reach(&self) -> f32 {
        self.sights().map(|sight| sight.radius).fold(0.0, f32::max)
    }

    pub(crate) fn weight_argument(&self) -> Argument {
        self.replacement_of("weight").unwrap_or(Argument::Number(self.weight))
    }

    /// Whether anything in its tree steers orientation, in any state.
    pub(crate) fn turns(&self) -> bool {
        self.tree().iter().any(|node| node.needs().turns())
    }
}
