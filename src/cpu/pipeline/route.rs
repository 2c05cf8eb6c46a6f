use super::goal::PipelineGoal;
use crate::cpu::routes::{RouteStatus, next_waypoint};
use crate::cpu::shared::*;
use crate::scene::RouteDecomposer;

/// The route field leads only to the target, so an earlier decomposer's waypoint is kept.
pub(crate) fn route_decomposer(me: &Me, p: &RouteDecomposer, goal: &mut PipelineGoal) {
    let aim = p.target.as_ref().filter(|_| !goal.is_waypoint).and_then(|target| me.find(target));
    let (Some(aim), Some(offset), Some(routes)) = (aim, goal.offset, &me.plan.routes) else {
        return;
    };
    let (status, next) = next_waypoint(me, routes, p.route, aim.offset);
    if status == RouteStatus::LastLeg {
        goal.offset = Some(next + (offset - aim.offset));
    } else {
        (goal.is_waypoint, goal.offset) = (true, Some(next));
        // A waypoint is near only at a turn, so slow for it as if to stop a little beyond.
        goal.beyond = 0.5 * me.radius.max(0.25 * routes.grid.cell_size);
    }
}
