//! The files that Throng reads and writes.

pub(crate) mod csv;
mod events;
mod table;
pub(crate) mod text;

pub use events::EventWriter;
pub use table::{TableFormat, TableWriter};
