//! A projectile flies for a step, and hits whom it touches first.

use super::*;
use crate::ballistics::flight::{Flight, MOST_SUB_STEPS};
use crate::compile::AgentField;
use crate::compile::WeaponParams;
use crate::{Agent, EventKind};

const MOST_HIT_CANDIDATES: usize = 16384;

struct Pass {
    start: Vec3,
    travel: Vec3,
    seconds: f32,
    shooter: u32,
    slack: f32,
}

pub(super) fn fly(
    context: &StepContext,
    bins: Option<&Bins>,
    mut shot: PoolEntry,
    slack: f32,
) -> PoolEntry {
    let (plan, params) = (context.plan, &context.plan.weapons.of_groups[shot.owner as usize - 1]);
    let flight = Flight { air: params.air(&plan.scene), velocity: shot.velocity };
    let began = shot.age as f32 * plan.scene.dt;
    shot.age += 1;
    let now = (shot.age as f32 * plan.scene.dt).min(params.lifetime);
    let lands = (0.0..=now * (1.0 + slack)).contains(&shot.landing_time);
    let now = if lands { shot.landing_time } else { now };

    let known = shot.progress();
    let node = flight.node_before(known, now, MOST_SUB_STEPS);
    let mut strike = None;
    if let Some(node) = node {
        let after = flight.travel(flight.carried(node, now));
        let travel = after - flight.travel(flight.carried(known, began));
        let way = Pass {
            start: shot.position,
            travel,
            seconds: now - began,
            shooter: shot.shooter,
            slack,
        };
        let first = bins.and_then(|bins| way.first_hit(context, bins, params));
        strike = first.map(|(share, id)| (id, way.start + travel * share));
        shot.position = in_the_world(plan, shot.start + after);
        (shot.node, shot.node_time) = (node.shares.into(), node.time);
    }
    match strike {
        Some((id, point)) => context.raise(EventKind::Hit, id, in_the_world(plan, point)),
        None if lands => context.raise(EventKind::Impact, shot.shooter, shot.landing.extend(0.0)),
        None if now < params.lifetime && node.is_some() => return shot,
        None => {}
    }
    PoolEntry::default()
}

impl Pass {
    /// How much of the way is gone at the first touch, and the id of who is touched.
    fn first_hit(
        &self,
        context: &StepContext,
        bins: &Bins,
        params: &WeaponParams,
    ) -> Option<(f32, u32)> {
        let (plan, touching) =
            (context.plan, params.radius + params.victim_radius + 10.0 * self.slack);
        let is_overhead = !plan.space.volume
            && plan.memory.find(AgentField::Height).is_none()
            && self.start.z + self.travel.z.min(0.0) > touching;
        if params.victims() == 0 || is_overhead {
            return None;
        }
        let in_space = Vec3::new(1.0, 1.0, plan.space.volume.into());
        let middle = (self.start + 0.5 * self.travel) * in_space;
        let reach =
            0.5 * (self.travel * in_space).length() + touching + params.victim_speed * self.seconds;
        let (mut soonest, mut total) = (None, 0);
        bins.strips(middle, reach, plan.space.volume, |strip| {
            total += strip.len();
            for index in strip.take_while(|_| total <= MOST_HIT_CANDIDATES) {
                let mut other = context.state.agents[index];
                if let Some(slot) = plan.memory.find(AgentField::Height) {
                    other.position[2] = context.state.memory_of(index)[slot.index()].x;
                }
                let strike = self
                    .share_at_touch(plan, params, middle, &other)
                    .map(|share| (share, other.id));
                if strike.is_some() && (soonest.is_none() || strike < soonest) {
                    soonest = strike;
                }
            }
        });
        context.count_capped(total > MOST_HIT_CANDIDATES);
        soonest
    }

    fn share_at_touch(
        &self,
        plan: &Plan,
        params: &WeaponParams,
        middle: Vec3,
        other: &Agent,
    ) -> Option<f32> {
        if params.victims() >> other.group & 1 == 0 || other.id == self.shooter {
            return None;
        }
        let offset = plan.space.offset_between(middle, other.position.into()) + 0.5 * self.travel;
        let offset = offset.with_z(other.position[2] - self.start.z);
        let radius = plan.groups[other.group as usize].limits.of(plan.seed, other.id).radius;
        let touching = params.radius + radius + 10.0 * self.slack;
        if offset.length() <= touching {
            return Some(0.0);
        }
        let closing = self.travel - Vec3::from(other.velocity) * self.seconds;
        let along = offset.dot(unit(closing));
        let depth = touching * touching - across(offset, unit(closing)).length_squared();
        let share =
            (along > 0.0 && depth >= 0.0).then(|| (along - depth.sqrt()) / closing.length());
        share.filter(|&share| share <= 1.0)
    }
}
