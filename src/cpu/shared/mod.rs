//! What behaviours and motors have in common.

mod approach;
mod maths;
mod me;
mod neighbour;
mod steering;

pub(crate) use approach::*;
pub(crate) use glam::{Vec3, Vec4};
pub(crate) use maths::*;
pub(crate) use me::*;
pub(crate) use neighbour::*;
pub(crate) use steering::*;
