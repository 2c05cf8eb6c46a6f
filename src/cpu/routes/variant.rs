//! Which variant of a request an agent follows.

use crate::compile::routes::Routes;
use crate::cpu::shared::*;
use crate::scene::binding::Route;

pub(super) fn layout_of(me: &Me) -> u32 {
    me.plan.phases.layout_after(me.step.wrapping_sub(1))
}

/// The variant's row in the table.
pub(super) fn variant_of(me: &Me, routes: &Routes, route: Route) -> usize {
    let (variants, request) = (&routes.variants, route.request as usize);
    let speed = me.max_speed / zone_speed(me.plan, |field| me.recall(field));
    let class = variants.class_speeds[request].iter().filter(|&&least| speed >= least).count();
    (layout_of(me) as usize * variants.classes + class) * variants.class_speeds.len() + request
}

pub(super) fn body_of(me: &Me, routes: &Routes, route: Route) -> usize {
    routes.variants.travellers[variant_of(me, routes, route)].body as usize
}
