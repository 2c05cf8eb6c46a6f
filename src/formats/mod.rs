//! The files that Throng reads and writes.

pub(crate) mod csv;
mod events;
pub(crate) mod map;
pub mod scen;
pub(crate) mod snapshot;
mod soundness;
mod table;
pub(crate) mod text;

pub use events::EventWriter;
pub use map::Map;
pub use table::{TableFormat, TableWriter};
