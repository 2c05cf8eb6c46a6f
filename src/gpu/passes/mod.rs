//! The buffers and passes that a plan needs, and no others: one file for each stage, and `common`
//! for what they are built from.

mod bin;
pub(crate) mod common;
mod damage;
mod formations;
mod integrate;
pub(crate) mod population;
pub(crate) mod refit;
pub(crate) mod routes;
mod steer;
mod step;
pub(crate) mod survey;
pub(crate) mod weapons;

pub(crate) use step::build;
