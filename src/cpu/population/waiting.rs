//! Sources that wait for room. `shaders/population/waiting.wgsl` explains the tries.

use super::sources::{Emission, scheduled};
use super::*;
use crate::compile::Schedule;
use rayon::prelude::*;

/// Keeps rounding from hiding a start at the edge of its box.
const ENTRANCE_MARGIN: f32 = 1.1;

struct Try {
    source: usize,
    /// Counted round and round the source's starts.
    start: u32,
    place: Vec3,
    radius: f32,
}

/// What the source would emit if there were room for all.
pub(super) fn demand_of(context: &StepContext, which: usize) -> Emission {
    let source = &context.plan.population.sources[which];
    let due = scheduled(source, context.state.step);
    let stored = context.state.shared.get(Schedule::WAITING).and_then(|all| all.get(which));
    let waiting = stored.filter(|_| source.tries > 0).map_or(0, |&count| count.min(due.before));
    Emission { before: due.before - waiting, now: due.now + waiting }
}

/// For each source, the starts that agents take in this step; and how many go on waiting.
pub(super) fn admit(context: &StepContext) -> (Vec<Vec<u32>>, Vec<u32>) {
    let (plan, sources) = (context.plan, &context.plan.population.sources);
    if !plan.population.waits() {
        return Default::default();
    }
    let mut room = plan.census.capacity - context.state.agents.len() as u32;
    let mut waiting = Vec::from_iter((0..sources.len()).map(|which| demand_of(context, which).now));
    for (due, _) in waiting.iter_mut().zip(sources).filter(|(_, source)| source.tries == 0) {
        room = room.saturating_sub(std::mem::take(due));
    }
    let step = context.state.step.wrapping_add(1);
    let in_turn =
        (0..sources.len()).map(|turn| (step as usize % sources.len() + turn) % sources.len());
    let with_demand = in_turn.filter(|&which| waiting[which] > 0);
    let tries =
        Vec::from_iter(with_demand.flat_map(|which| unoccupied(context, &sources[which], which)));

    let mut admitted = vec![Vec::new(); sources.len()];
    for (at, own) in tries.iter().enumerate() {
        let touches = |other: &Try| other.touches(context, own.place, own.radius);
        if room > 0 && waiting[own.source] > 0 && !tries[..at].iter().any(touches) {
            admitted[own.source].push(own.start);
            (room, waiting[own.source]) = (room - 1, waiting[own.source] - 1);
        }
    }
    (admitted, waiting)
}

/// The source's tries that no agent can reach in this step.
fn unoccupied(context: &StepContext, source: &Schedule, which: usize) -> Vec<Try> {
    let (plan, step) = (context.plan, context.state.step.wrapping_add(1));
    let entrance = plan.entrance(source);
    let near = context.state.agents.par_iter().with_min_len(4096).filter_map(|agent| {
        let (limits, place) = (&plan.groups[agent.group as usize].limits, agent.position.into());
        let speed =
            (limits.max_speed[0] + limits.max_speed[1]).max(Vec3::from(agent.velocity).length());
        let reach = limits.radius_of(plan.seed, agent.id) + speed * plan.scene.dt;
        let around = ENTRANCE_MARGIN * (entrance.half_size + entrance.radius + reach);
        let is_near = plan.space.offset_between(entrance.center, place).abs().cmple(around).all();
        (is_near && (agent.group as usize) < plan.census.own_groups).then_some((place, reach))
    });
    let near: Vec<_> = near.collect();
    let tries = (0..source.tries).map(|attempt| {
        let start = step.wrapping_mul(source.tries).wrapping_add(attempt);
        let agent =
            &plan.source_starts.agents[(source.first_start + start % source.starts) as usize];
        Try { source: which, start, place: agent.position.into(), radius: entrance.radius }
    });
    tries
        .filter(|it| !near.iter().any(|&(place, reach)| it.touches(context, place, reach)))
        .collect()
}

impl Try {
    fn touches(&self, context: &StepContext, place: Vec3, radius: f32) -> bool {
        let radii = self.radius + radius;
        context.plan.space.offset_between(place, self.place).length_squared() < radii * radii
    }
}
