//! Changing a simulation while it runs. Nothing here polls or waits: a change is added to the
//! pending changes, which are recorded ahead of whatever the simulation records next.

mod agents;
mod checks;
mod edits;
mod goals;
mod host_state;
mod markers;
mod passes;
mod routes;
mod snapshots;
mod update;

pub(super) use host_state::Control;
#[cfg(test)]
pub(crate) use passes::Edit;
pub(crate) use passes::shaders;
pub use update::Update;
