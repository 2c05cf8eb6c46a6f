//! Writers of agents and events, for other programs to read.

mod events;
mod table;
mod trajectories;

pub use events::EventWriter;
pub use table::{TableFormat, TableWriter};
pub use trajectories::TrajectoryWriter;
