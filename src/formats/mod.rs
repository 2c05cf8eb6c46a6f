//! The files that Throng reads and writes.

pub(crate) mod csv;
mod table;
pub(crate) mod text;

pub use table::{TableFormat, TableWriter};
