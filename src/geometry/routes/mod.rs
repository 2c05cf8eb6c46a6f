//! Shortest routes over a lattice of nodes.

pub(crate) mod dijkstra;
mod grid;
pub(crate) mod links;
pub(crate) mod regions;

pub(crate) use dijkstra::{
    DOUBLING_DELAY, JUMP, JumpLink, NO_ROUTE, ROUTE_END, STRAIGHT, UNREACHED,
};
pub(crate) use grid::{RouteGrid, STEPS, TILE};
