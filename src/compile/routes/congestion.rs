//! How often fields are solved again for the crowds, and how many at a time.

use crate::compile::Plan;
use crate::geometry::routes::RouteGrid;
use bytemuck::{Pod, Zeroable};

/// The least time from one refresh to the next.
const LEAST_SECONDS: f32 = 1.0;
/// Crowding follows the crowd with this time constant, so that routes do not swing to and fro.
const SMOOTHING_SECONDS: f32 = 5.0;
/// On average, a step solves no more nodes than this, and one for every two agents.
const NODES_IN_A_STEP: u64 = 2048;
const MAX_FIELDS_IN_A_TURN: u64 = 64;
/// The room to solve a turn's fields takes no more than this share of the memory for routes.
const SHARE_OF_MEMORY: f64 = 0.25;

/// As `RouteRefresh` in `shaders/routes/refresh.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Refresh {
    pub interval: u32,
    pub fixed_fields: u32,
    pub turn: u32,
    pub patches: u32,
    pub new_share: u32,
    padding: [u32; 3],
}

impl Refresh {
    /// `can_grow` says whether the host may add fields. The size of a turn does not depend on how
    /// many it has added, so a refresh that is under way survives new goals.
    pub(super) fn new(
        plan: &Plan,
        grid: &RouteGrid,
        [moving, fixed]: [u32; 2],
        can_grow: bool,
    ) -> Self {
        let (dt, nodes) = (plan.scene.dt, u64::from(grid.nodes));
        let least_steps = (LEAST_SECONDS / dt).round().clamp(1.0, 1e6) as u64;
        let in_a_step = NODES_IN_A_STEP + u64::from(plan.census.capacity / 2);
        let in_time = (in_a_step * least_steps / nodes).saturating_sub(moving.into());
        let bytes = SHARE_OF_MEMORY * f64::from(plan.scene.routes.memory) * super::MIB;
        let affordable = in_time.min(bytes as u64 / (4 * nodes)).clamp(1, MAX_FIELDS_IN_A_TURN);
        let turn = if can_grow { affordable } else { affordable.min(fixed.into()) };
        let interval = least_steps.max(((turn + u64::from(moving)) * nodes).div_ceil(in_a_step));
        let seconds = interval as f32 * dt;
        Self {
            interval: interval as u32,
            fixed_fields: fixed,
            turn: turn as u32,
            patches: grid.patches(),
            new_share: (256.0 * seconds / (seconds + SMOOTHING_SECONDS)).clamp(1.0, 256.0) as u32,
            padding: [0; 3],
        }
    }
}
