//! Things that happen to single agents.

/// Declares the kinds once, for Rust, for files and for shaders.
macro_rules! kinds {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// What happened.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum EventKind {
            $($(#[$doc])* $variant,)*
        }

        impl EventKind {
            /// A kind's index here is the value of its shader constant, `EVENT_NAME`.
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// The word for it in an events file.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

kinds! {
    /// A source emitted the agent.
    Spawn = "spawn",
    /// The agent reached its destination, or a sink.
    Arrive = "arrive",
    /// The agent left the simulation.
    Remove = "remove",
    /// The agent's pipeline began to find no clear path.
    Deadlock = "deadlock",
    /// The agent's formation has no slot for it, so it follows behind.
    LeftOver = "left_over",
    /// The agent took off.
    Jump = "jump",
    /// The agent touched down, after a jump or a fall.
    Land = "land",
    /// The agent fired; the position is its muzzle.
    Fire = "fire",
    /// A projectile that the agent fired came down on the ground, or met an obstacle.
    Impact = "impact",
    /// A projectile hit the agent; the position is the projectile's.
    Hit = "hit",
    /// The agent's weapon was loaded, but no shot could reach its target.
    NoSolution = "no_solution",
    /// The agent has no route to its goal, and waits.
    Unreachable = "unreachable",
    /// The agent's goal is taken, so it has come to rest as near to it as it could get.
    Settle = "settle",
    /// The agent wants to move, and has made no progress for eight seconds.
    Stuck = "stuck",
}

/// Something that happened to one agent in one step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// The step, counted from 1.
    pub step: u64,
    /// What happened.
    pub kind: EventKind,
    /// The agent's id.
    pub id: u32,
    /// Where it happened.
    pub position: [f32; 3],
    /// For a [hit](EventKind::Hit), the id of the agent that fired.
    pub shooter: Option<u32>,
}

impl Event {
    /// An event of the step that the CPU is working on. The simulation fills in its number.
    pub(crate) fn raised(kind: EventKind, id: u32, position: glam::Vec3) -> Self {
        Self { step: 0, kind, id, position: position.into(), shooter: None }
    }
}

/// Events are raised in any order, so they are sorted for runs to repeat.
pub(crate) fn sort(events: &mut [Event]) {
    events.sort_unstable_by_key(|event| {
        (event.step, event.id, event.kind, event.position.map(f32::to_bits), event.shooter)
    });
}
