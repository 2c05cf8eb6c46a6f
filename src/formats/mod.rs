//! The files that Throng reads and writes.

mod table;
pub(crate) mod text;

pub use table::{TableFormat, TableWriter};
