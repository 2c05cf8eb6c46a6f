//! A projectile flies for a step, and hits the first agent that it touches.

use super::{cover::Cover, *};
use crate::Agent;
use crate::ballistics::flight::{Flight, MAX_SUB_STEPS};
use crate::compile::{AgentField, WeaponParams};

const MAX_HIT_CANDIDATES: usize = 16384;

struct FlightSegment {
    start: Vec3,
    travel: Vec3,
    seconds: f32,
    shooter: u32,
    slack: f32,
}

/// Leaves the entry empty if its projectile hits, is stopped, lands or expires.
pub(super) fn fly(context: &StepContext, slack: f32, entry: &mut SteppedEntry) {
    let mut shot = std::mem::take(&mut entry.shot);
    let (plan, params) = (context.plan, &context.plan.weapons.of_groups[shot.owner as usize - 1]);
    let flight = Flight { air: params.air(&plan.scene), velocity: shot.velocity };
    let began = shot.age as f32 * plan.scene.dt;
    shot.age += 1;
    let now = (shot.age as f32 * plan.scene.dt).min(params.lifetime);
    let lands = (0.0..=now * (1.0 + slack)).contains(&shot.landing_time);
    let now = if lands { shot.landing_time } else { now };

    let known = shot.progress();
    let node = flight.node_before(known, now, MAX_SUB_STEPS);
    let (cover, mut hit, mut stop) = (Cover::new(plan, params, slack), None, None);
    if let Some(node) = node {
        let after = flight.travel(flight.coefficients_at(node, now));
        let travel = after - flight.travel(flight.coefficients_at(known, began));
        let segment = FlightSegment {
            start: shot.position,
            travel,
            seconds: now - began,
            shooter: shot.shooter,
            slack,
        };
        let in_the_open = cover.fraction_in_the_open(segment.start, travel);
        let first = context
            .bins
            .as_ref()
            .and_then(|bins| segment.first_hit(context, bins, &cover, &mut entry.counted));
        let place = |fraction: f32| in_the_world(plan, segment.start + travel * fraction);
        let first = first.filter(|(fraction, ..)| in_the_open.is_none_or(|open| *fraction <= open));
        hit = first.map(|(fraction, id, index)| (id, index, place(fraction)));
        stop = in_the_open.map(place);
        shot.position = in_the_world(plan, shot.start + after);
        (shot.node, shot.node_time) = (node.coefficients.into(), node.time);
    }
    entry.counted.capped_searches += cover.capped_searches();
    if let Some((id, index, point)) = hit {
        entry.events.push(Event {
            shooter: Some(shot.shooter),
            ..Event::raised(EventKind::Hit, id, point)
        });
        entry.hit = Some((index, params.tally as usize));
    } else if let Some(point) = stop.or(lands.then_some(shot.landing.extend(0.0))) {
        entry.raise(EventKind::Impact, shot.shooter, point);
    } else if now < params.lifetime && node.is_some() {
        entry.shot = shot;
    }
}

impl FlightSegment {
    /// The fraction of the segment flown before the first contact, and the id and index of the agent hit.
    fn first_hit(
        &self,
        context: &StepContext,
        bins: &Bins,
        cover: &Cover,
        counted: &mut Counters,
    ) -> Option<(f32, u32, usize)> {
        let (plan, params) = (context.plan, cover.params);
        let contact_distance = params.radius + params.victim_radius + 10.0 * self.slack;
        let is_overhead = !plan.space.volume
            && plan.memory.find(AgentField::Height).is_none()
            && self.start.z + self.travel.z.min(0.0) > contact_distance;
        if params.victims() == 0 || is_overhead {
            return None;
        }
        let in_space = Vec3::new(1.0, 1.0, plan.space.volume.into());
        let middle = (self.start + 0.5 * self.travel) * in_space;
        let reach = 0.5 * (self.travel * in_space).length()
            + contact_distance
            + params.victim_speed * self.seconds;
        let (mut earliest_hit, mut total) = (None, 0);
        bins.strips(middle, reach, |strip| {
            total += strip.len();
            for index in strip.take_while(|_| total <= MAX_HIT_CANDIDATES) {
                let mut other = context.state.agents[index];
                if let Some(field) = plan.memory.find(AgentField::Height) {
                    other.position[2] = context.state.memory_of(index)[field.index()].x;
                }
                let offset =
                    plan.space.offset_between(middle, other.position.into()) + 0.5 * self.travel;
                let offset = offset.with_z(other.position[2] - self.start.z);
                let Some(fraction) = self.fraction_at_contact(plan, params, offset, &other) else {
                    continue;
                };
                let (hit, flown) = (Some((fraction, other.id, index)), self.travel * fraction);
                // A wide projectile can touch an agent on the far side of a thin wall.
                if (earliest_hit.is_none() || hit < earliest_hit)
                    && cover.fraction_in_the_open(self.start + flown, offset - flown).is_none()
                {
                    earliest_hit = hit;
                }
            }
        });
        counted.capped_searches += u64::from(total > MAX_HIT_CANDIDATES);
        earliest_hit
    }

    fn fraction_at_contact(
        &self,
        plan: &Plan,
        params: &WeaponParams,
        offset: Vec3,
        other: &Agent,
    ) -> Option<f32> {
        if params.victims() >> other.group & 1 == 0 || other.id == self.shooter {
            return None;
        }
        let radius = plan.groups[other.group as usize].limits.radius_of(plan.seed, other.id);
        let contact_distance = params.radius + radius + 10.0 * self.slack;
        if offset.length() <= contact_distance {
            return Some(0.0);
        }
        let closing = self.travel - Vec3::from(other.velocity) * self.seconds;
        let along = offset.dot(unit(closing));
        let depth =
            contact_distance * contact_distance - across(offset, unit(closing)).length_squared();
        let fraction =
            (along > 0.0 && depth >= 0.0).then(|| (along - depth.sqrt()) / closing.length());
        fraction.filter(|&fraction| fraction <= 1.0)
    }
}
