//! What the Rust twin of a [`CustomBehaviour`](super::CustomBehaviour) sees. Each type mirrors the
//! WGSL one of its name, and vectors are those of [`throng::glam`](crate::glam).

mod bounds;
mod code;
pub(super) mod definition;
pub(super) mod parameter;
mod tokens;
mod twin;

pub(crate) use code::interface;
pub(crate) use definition::Definition;
#[doc(no_inline)]
pub use glam::Vec3;
pub(crate) use parameter::Kind;
pub(crate) use parameter::Parameter;
pub(crate) use twin::Given;
pub use twin::{Agent, Neighbour, Parameters, Steering, Target, unit};
