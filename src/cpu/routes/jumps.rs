//! Taking the jumps on a route. Twin of `shaders/routes/jumps.wgsl`.

use super::{variant::body_of, waypoint::jump_node};
use crate::compile::AgentField;
use crate::compile::routes::{RUN_UP_RESPONSE, RouteJump, Routes};
use crate::cpu::shared::*;
use crate::scene::binding::Route;

const NEAR_THE_START: f32 = 0.5;

fn jumps_of<'a>(me: &Me, routes: &'a Routes, route: Route) -> &'a [RouteJump] {
    routes.jumps.get(body_of(me, routes, route)).map_or(&[], Vec::as_slice)
}

/// The jump that the agent is running up to, unless it has been pushed out of the lane.
pub(crate) fn jump_under_way(me: &Me, routes: &Routes, route: Route) -> Option<usize> {
    let number = (me.recall(me.plan.memory[AgentField::RunUp]).x as usize).checked_sub(1)?;
    let RouteJump { site, run_up, .. } = jumps_of(me, routes, route).get(number)?;
    let (offset, direction) = (me.offset_to(site.place), unit(site.span));
    let is_in_the_lane = offset.dot(direction) < 2.0 * run_up + 4.0 * routes.grid.cell_size
        && across(offset, direction).length() < 0.5 * run_up + me.radius;
    is_in_the_lane.then_some(number)
}

/// The jump whose run-up starts at the waypoint, once that is near.
pub(crate) fn jump_at_waypoint<'a>(
    me: &'a Me<'a>,
    routes: &'a Routes,
    route: Route,
    offset: Vec3,
) -> Option<usize> {
    let start = routes.grid.number(jump_node(me, routes, route)?);
    jumps_of(me, routes, route).iter().position(|jump| {
        let near = NEAR_THE_START * jump.run_up + 3.0 * me.radius.max(routes.grid.cell_size);
        jump.link.start == start && offset.length() < near
    })
}

pub(crate) fn take_jump(
    me: &Me,
    routes: &Routes,
    route: Route,
    number: usize,
    stage: f32,
) -> Steering {
    let jump = &jumps_of(me, routes, route)[number];
    let (stage, steering) = me.run_up_to(&jump.site, jump.run_up, RUN_UP_RESPONSE, stage);
    if stage == RUNNING {
        me.keep_running(number as u32 + 1);
    }
    steering
}
