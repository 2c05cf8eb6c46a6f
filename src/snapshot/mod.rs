//! A simulation's whole state, as it is stored.

mod file;
mod named_fields;
mod validation;

pub use file::Snapshot;
