//! The parts that stages are built from.

pub(super) mod avoidance;
pub(crate) mod buffers;
pub(crate) mod layout;
pub(crate) mod obstacles;
pub(crate) mod route_solver;
pub(crate) mod sort;
pub(crate) mod work_list;
