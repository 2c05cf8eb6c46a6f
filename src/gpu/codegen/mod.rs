//! From a plan to WGSL. The maths is in `shaders/`; only constants and glue are generated.

mod aliases;
mod base;
mod compiled;
pub(super) mod glue;
mod preloading;
mod preprocessor;
mod shader;
mod workarounds;

pub(crate) use base::{RouteFeatures, base_shader, event_words, has_slim_bodies};
pub(crate) use compiled::Compiled;
#[cfg(test)]
pub(crate) use preprocessor::Part;
pub(crate) use shader::{GroupSet, Shader};
pub(crate) use workarounds::{Workarounds, is_llvmpipe};
