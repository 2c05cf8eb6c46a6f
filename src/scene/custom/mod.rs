//! What the Rust twin of a [`CustomBehaviour`] sees. Each type mirrors the WGSL one of its name.

mod code;
mod definition;
mod parameter;
mod tokens;
mod twin;

pub(crate) use code::interface;
pub use definition::CustomBehaviour;
pub(crate) use definition::Definition;
pub use glam::Vec3;
pub(crate) use parameter::Kind;
pub use parameter::Parameter;
pub(crate) use twin::Given;
pub use twin::{Agent, Neighbour, Parameters, Steering, Target, unit};
