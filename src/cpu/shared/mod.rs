//! What behaviours and motors have in common.

mod approach;
mod arrival;
mod arrive_in_crowd;
mod attributes;
mod context;
mod height;
mod holding;
mod maths;
mod me;
mod neighbour;
mod progress;
mod run_up;
mod steering;
mod swerve;
mod trace;

pub(crate) use crate::geometry::obstacles::{Hit, Ray};
pub(crate) use approach::*;
pub(crate) use arrival::*;
pub(crate) use context::*;
pub(crate) use glam::{Vec3, Vec4};
pub(crate) use height::*;
pub(crate) use maths::*;
pub(crate) use me::*;
pub(crate) use neighbour::*;
pub(crate) use progress::*;
pub(crate) use run_up::*;
pub(crate) use steering::*;
pub(crate) use swerve::*;
pub(crate) use trace::*;
