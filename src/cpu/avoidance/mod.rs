//! Collision avoidance.

mod orca;
mod solve;
mod walls;

use super::shared::{Me, Vec3};
use crate::compile::AvoidancePlan;

/// What the agent's avoidance makes of the velocity that its motor would take.
pub(super) fn avoid(me: &Me, velocity: Vec3) -> Vec3 {
    match &me.plan.groups[me.group as usize].avoidance {
        None => velocity,
        Some(AvoidancePlan::Orca(params)) => orca::orca(me, params, velocity),
    }
}
