//! Behaviours that combine other behaviours.

use super::{Behaviour, Needs};
use crate::scene::reading::table;

table! {
    /// Adds behaviours up by their weights.
    pub struct Blend(
        /// The behaviours.
        of: Vec<Behaviour>,
    ) {
        /// Makes each result one unit long before its weight applies.
        normalize: bool = false,
    }
}

table! {
    /// Follows the first behaviour whose weighted result is larger than `epsilon`, or else the
    /// last.
    pub struct Priority(
        /// The behaviours, the most urgent first.
        of: Vec<Behaviour>,
    ) {
        /// A weighted result must be larger than this to count.
        epsilon: f32 = 0.01 => NotNegative,
    }
}

table! {
    /// Follows the behaviour with the largest weighted result.
    pub struct Strongest(
        /// The behaviours. The first wins a tie.
        of: Vec<Behaviour>,
    ) {}
}

table! {
    /// Adds behaviours in order until the agent's acceleration is used up.
    pub struct Budget(
        /// The behaviours, the most urgent first.
        of: Vec<Behaviour>,
    ) {}
}

table! {
    /// Follows one behaviour in each step, in turn.
    pub struct RoundRobin(
        /// The behaviours.
        of: Vec<Behaviour>,
    ) {}
}

macro_rules! combining {
    ($($name:ident),*) => {$(
        impl Needs for $name {
            fn children(&self) -> Option<&[Behaviour]> {
                Some(&self.of)
            }
        }
    )*};
}
combining!(Blend, Priority, Strongest, Budget, RoundRobin);
