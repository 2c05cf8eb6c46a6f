//! From a scene to a [`Plan`]: names bound, sizes worked out, the agent's memory laid out and the
//! stages of a step listed. Both back ends start from the plan.

mod avoidance;
mod binding;
mod census;
pub(crate) mod control;
pub(crate) mod custom;
mod editing;
mod features;
mod flocking;
pub(crate) mod formations;
mod grid;
mod group;
mod guides;
mod limits;
mod loading;
mod map;
mod memory;
mod notices;
mod obstacles;
pub(crate) mod overlaps;
mod plan;
mod population;
mod progress;
mod rate;
mod regions;
mod revision;
pub(crate) mod routes;
mod scaling;
mod spawning;
mod stages;
mod targets;
mod terrain;
mod weapons;

pub(crate) use avoidance::{AvoidancePlan, NeighbourSearch, OrcaParams};
pub(crate) use flocking::Flocking;
pub(crate) use grid::Grid;
pub(crate) use limits::LimitRanges;
pub(crate) use memory::{AgentField, FieldContents, MemoryLayout};
pub(crate) use plan::Plan;
pub(crate) use population::{Schedule, SinkShape};
pub(crate) use rate::steers_after;
pub(crate) use stages::Stage;
pub(crate) use targets::LEAF_MEMBERS;
pub(crate) use terrain::{PlatformParams, STEP_HEIGHT};
pub(crate) use weapons::{LandingGrid, WeaponParams};
