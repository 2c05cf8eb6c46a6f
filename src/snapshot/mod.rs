//! A simulation's whole state, as it is stored.

mod file;
mod validation;

pub use file::Snapshot;
