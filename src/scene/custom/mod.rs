//! What the Rust twin of a [`CustomBehaviour`](super::CustomBehaviour) sees. Each type mirrors the
//! WGSL one of its name, and vectors are those of [`throng::glam`](crate::glam).

pub(super) mod definition;
pub(super) mod parameter;
mod twin;

#[doc(no_inline)]
pub use glam::Vec3;
pub(crate) use parameter::{Kind, Parameter};
pub use twin::{Agent, Attributes, Neighbour, Parameters, Steering, Target, unit};
pub(crate) use twin::{Given, Twin};
