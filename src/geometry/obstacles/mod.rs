//! Solid things as convex pieces in a spatial index.

mod cast;
mod index;
mod piece;
mod search;
mod set;
pub(crate) mod walls;

pub(crate) use cast::{Hit, Ray};
pub(crate) use index::Index;
pub(crate) use piece::{Piece, Surface};
pub(crate) use search::SearchBudget;
pub(crate) use set::{Obstacles, Shapes, Traits};
