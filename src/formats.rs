//! The files that Throng reads and writes.

pub use crate::io::{Map, scen};
pub use crate::output::{EventWriter, TableFormat, TableWriter, TrajectoryWriter};
