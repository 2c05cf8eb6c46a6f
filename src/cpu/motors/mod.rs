//! From a wish to a move.

pub(super) mod edges;
pub(super) mod point;
