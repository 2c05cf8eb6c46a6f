//! What the tests share.

mod program;
mod running;

pub use program::*;
pub use running::*;
