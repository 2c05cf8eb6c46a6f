//! Carrying out live changes. Nothing here polls or waits: a change is added to the pending changes,
//! which are recorded ahead of whatever the simulation records next.

mod edits;
mod host_state;
mod passes;
mod routes;

pub(super) use host_state::Control;
pub(crate) use passes::shaders;
