use super::*;
use crate::cpu::routes::{Standing, next_waypoint};
use crate::scene::Navigate;

pub(super) fn navigate(me: &Me, p: &Navigate) -> Steering {
    let aim = p.target.as_ref().map_or(Some(Default::default()), |target| me.find(target));
    let (Some(aim), Some(routes)) = (aim, &me.plan.routes) else { return Steering::NONE };
    let (standing, offset) = next_waypoint(me, routes, p.route, aim.offset, p.slot);
    if standing == Standing::LastLeg {
        if is_zero(aim.velocity) {
            me.bound_for(offset, p.target_radius);
        }
        return me.arrive_at(offset, Vec3::ZERO, approach_of!(p));
    }
    // A waypoint is near only at a turn, so slow for it as if to stop a little beyond.
    let beyond = unit(offset) * routes.grid.cell_size.max(4.0 * me.radius);
    let how = Approach { target_radius: 0.0, slow_radius: None, ..approach_of!(p) };
    me.arrive_at(offset + beyond, Vec3::ZERO, how)
}
