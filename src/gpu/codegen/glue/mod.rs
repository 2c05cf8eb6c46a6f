//! Generates the WGSL that calls a scene's behaviours, motors and weapons. No maths is written
//! here, and no text from the scene reaches the source: only indices, flags and reads from a
//! uniform of numbers. The one exception is the code of custom behaviours, which has been checked
//! and renamed.

mod accumulators;
mod behaviours;
mod custom;
mod decision;
mod motors;
mod pipeline;
mod sharing;
mod states;
mod weapons;
mod writer;

pub(crate) use decision::{coasting, steering, sweeps};
pub(crate) use motors::motors;
pub(crate) use weapons::weapons;
