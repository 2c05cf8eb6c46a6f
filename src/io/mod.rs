//! Readers of text, CSV, maps and scenarios. They know nothing of scenes.

pub(crate) mod csv;
mod map;
pub mod scen;
pub(crate) mod text;

pub use map::Map;
