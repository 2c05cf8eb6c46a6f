//! What the tests share.

mod cases;
#[cfg(target_os = "linux")]
mod desktop;
mod files;
mod picture;
mod program;
mod running;

pub use cases::*;
#[cfg(target_os = "linux")]
pub use desktop::*;
pub use files::*;
pub use picture::*;
pub use program::*;
pub use running::*;
