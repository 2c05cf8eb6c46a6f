//! The parameters of a behaviour or a motor, as a shader gets them.

use crate::scene::{Target, binding::Route};
use glam::Vec3;

/// How a value reaches a shader. Numbers go through a buffer; the rest is compiled in.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Argument {
    /// The shader gets nothing.
    Absent,
    Number(f32),
    Vector(Vec3),
    Whole(u32),
    /// A whole number that goes through the buffer.
    Count(u32),
    /// One half of a set of groups, with a bit for each.
    GroupBits(u32),
    Flag(bool),
    /// Fields of a WGSL struct, by name.
    Record(Vec<(&'static str, Argument)>),
    /// Looked up for each agent in each step.
    Target(Target),
    Route(Route),
    /// The agent's own value of the attribute at an index, times a number.
    Attribute(u32, f32),
}

/// The type of a table's `bound` field, if that is not a [`Value`](super::Value).
pub(crate) trait Bound {
    fn argument(&self) -> Argument;
}
