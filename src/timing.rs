//! The time of a stage.

use std::time::Duration;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use std::time::Instant;
// The standard library's clock panics in a browser.
#[cfg(target_arch = "wasm32")]
pub(crate) use web_time::Instant;

/// The time of one stage in one step.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StageTime {
    /// Such as `bin`, or `steer+integrate` where two stages share a pass. Which there are depends
    /// on the scene, and may change between releases.
    pub name: &'static str,
    /// Absent where the device has no timestamps, or gave ones that make no sense.
    pub time: Option<Duration>,
    /// The size of the buffers and textures that it reads, plus that of those that it writes.
    /// Absent on the CPU back end.
    pub bytes: Option<u64>,
}
