use super::*;
use crate::cpu::routes::*;
use crate::scene::{Navigate, binding::RouteKind};

pub(super) fn navigate(me: &Me, p: &Navigate) -> Steering {
    let aim = p.target.as_ref().map_or(Some(Default::default()), |target| me.find(target));
    let (Some(aim), Some(routes)) = (aim, &me.plan.routes) else { return Steering::NONE };
    let takes_jumps = me.plan.scene.routes_take_jumps();
    if takes_jumps {
        let under_way = jump_under_way(me, routes, p.route);
        if under_way.is_some() || me.height().airborne {
            // The waypoint is left behind.
            me.remember(p.route.progress_field, me.recall(p.route.progress_field).with_z(-1.0));
        }
        if me.height().airborne {
            return Steering::NONE;
        } else if let Some(number) = under_way {
            return take_jump(me, routes, p.route, number, RUNNING);
        }
    }
    let (status, offset) = next_waypoint(me, routes, p.route, aim.offset);
    if takes_jumps
        && status == RouteStatus::EnRoute
        && let Some(number) = jump_at_waypoint(me, routes, p.route, offset)
    {
        return take_jump(me, routes, p.route, number, LINING_UP);
    }
    if status == RouteStatus::LastLeg {
        if is_zero(aim.velocity) {
            me.record_destination(offset, p.target_radius);
        }
        let pace = if p.route.kind == RouteKind::Slot { aim.velocity } else { Vec3::ZERO };
        return me.arrive_at(offset, pace, approach_of!(p));
    }
    if p.target.is_some() && is_zero(aim.velocity) {
        me.record_final_destination(aim.offset);
    }
    // Aiming against the sideways drift keeps a fast agent from swinging past a door.
    let drift = if me.kinematic { Vec3::ZERO } else { across(me.velocity, unit(offset)) };
    let swing = limited(drift * drift.length() / me.max_acceleration.max(1e-9), offset.length());
    // A waypoint is near only at a turn, so slow for it as if to stop a little beyond.
    let gap = offset.length() + 0.5 * me.radius.max(0.25 * routes.grid.cell_size);
    let approach = Approach { target_radius: 0.0, slow_radius: Some(0.0), ..approach_of!(p) };
    me.arrive_at(unit(offset - swing) * gap, Vec3::ZERO, approach)
}
