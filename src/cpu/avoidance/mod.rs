//! Collision avoidance.

pub(super) mod density;
pub(super) mod orca;
pub(super) mod solve;
pub(super) mod walls;

use super::shared::{Me, Vec3};

/// Adjusts the motor's velocity by the agent's avoidance method, if it has one.
pub(super) fn avoid(me: &Me, velocity: Vec3) -> Vec3 {
    match &me.plan.groups[me.group as usize].avoidance {
        None => velocity,
        Some(params) => orca::orca(me, params, velocity),
    }
}
