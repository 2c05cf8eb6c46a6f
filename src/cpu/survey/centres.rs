//! The centre of a group, summed in double precision.

use super::*;
use glam::DVec3;

pub(super) fn center(plan: &Plan, members: &[Agent]) -> Option<Landmark> {
    members.first()?;
    let mean =
        |of: &dyn Fn(&Agent) -> DVec3| members.iter().map(of).sum::<DVec3>() / members.len() as f64;
    let position = |agent: &Agent| Vec3::from(agent.position).as_dvec3();
    let mut center = mean(&position);
    if plan.space.wraps {
        // Along each axis, measure from the seam if the group is clearly more compact that way.
        let (origin, size) = (plan.space.origin.as_dvec3(), plan.space.size.as_dvec3());
        let plain =
            |agent: &Agent| (position(agent) - origin) * plan.space.inverse_size().as_dvec3();
        let seam = |agent: &Agent| plain(agent) - plain(agent).round();
        let variance = |of: &dyn Fn(&Agent) -> DVec3| {
            mean(&|agent| of(agent) * of(agent)) - mean(of) * mean(of)
        };
        let straddles = variance(&seam).cmplt(0.8 * variance(&plain) - 1e-5);
        center = DVec3::select(straddles, origin + mean(&seam) * size, center);
    }
    let velocity = mean(&|agent| Vec3::from(agent.velocity).as_dvec3()).as_vec3();
    Some(Landmark { position: center.as_vec3(), velocity, orientation: bearing(velocity) })
}
