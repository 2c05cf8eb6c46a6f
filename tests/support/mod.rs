//! What the tests share.

mod cases;
#[cfg(target_os = "linux")]
mod desktop;
mod picture;
mod program;
mod running;

pub use cases::*;
#[cfg(target_os = "linux")]
pub use desktop::*;
pub use picture::*;
pub use program::*;
pub use running::*;
