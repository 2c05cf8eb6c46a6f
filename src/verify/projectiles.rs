//! Compares the GPU's pool of projectiles with the reference, entry by entry, with their events.

use super::counters::Expected;
use super::difference::{Difference, TOLERANCE, worst};
use super::events::{GpuEvents, Origin, Pairing};
use super::nudging::{first_nudges, search};
use super::step::GpuStep;
use super::verdict::{Mismatch, Outcome, Subject, Verdict};
use crate::Counters;
use crate::ballistics::PoolEntry;
use crate::compile::Plan;
use crate::cpu::ballistics::{Pool, TalliedHit, pool_of};
use crate::cpu::shared::StepContext;
use glam::Vec3;

/// The share by which rounding may have changed a speed, a time or a size.
const ROUNDING_ERROR: f32 = 2e-5;

struct PoolComparer<'a> {
    context: &'a StepContext<'a>,
    pool: Pool,
    found: &'a [PoolEntry],
    events: GpuEvents,
}

/// One result of the reference for an entry, beside the GPU's.
struct Trial {
    index: usize,
    is_nudged: bool,
    /// Its differences include those of the projectile.
    pairing: Pairing,
    counted: Counters,
    hit: Option<TalliedHit>,
    /// Whether the entry has anything to compare.
    is_used: bool,
}

impl Trial {
    fn distance(&self) -> f32 {
        worst(&self.pairing.differences)
    }
}

/// Returns the hits of the results that match.
pub(super) fn compare(
    context: &StepContext,
    gpu: &GpuStep,
    counters: &mut Expected,
    verdict: &mut Verdict,
) -> Vec<TalliedHit> {
    let (plan, mut hits) = (context.plan, Vec::new());
    if plan.weapons.of_groups.is_empty() {
        return hits;
    }
    let (found, events) = (pool_of(&gpu.after), gpu.events_from(Origin::Weapon, plan));
    let mut comparer = PoolComparer { context, pool: Pool::new(context), found, events };
    for trial in comparer.match_entries() {
        counters.add(Counters { dropped_events: trial.pairing.dropped, ..trial.counted });
        hits.extend(trial.hit);
        if !trial.is_used {
            continue;
        }
        let (shooter, group) = comparer.shooter_of(trial.index).unwrap_or_default();
        let name = plan.scene.group.get(group as usize).map_or("", |group| &group.name);
        let subject = format_args!("a projectile of agent {shooter} of `{name}`");
        let outcome = match Mismatch::of(gpu.number, subject, &trial.pairing.differences) {
            Some(mismatch) => Outcome::Differs(mismatch),
            None if trial.is_nudged => Outcome::OnThreshold,
            None => Outcome::Agrees(trial.distance()),
        };
        verdict.record(name, Subject::Projectiles, outcome);
    }
    verdict.mismatches.extend(comparer.events.free().map(|event| comparer.events.extra(event)));
    hits
}

impl PoolComparer<'_> {
    /// For each entry with a projectile or a shooter, the result that matches, or else the
    /// reference's own. An event does not say which projectile raised it, so the entries that agree
    /// take theirs first.
    fn match_entries(&mut self) -> Vec<Trial> {
        let (mut matched, mut differing) = (Vec::new(), Vec::new());
        for index in 0..self.pool.entries.len() {
            if self.shooter_of(index).is_none() {
                continue;
            }
            let trial = self.trial(index, 0.0);
            if trial.distance() <= 1.0 {
                self.events.set_taken(&trial.pairing, true);
                matched.push(trial);
            } else {
                differing.push(index);
            }
        }
        for index in differing {
            let nudge = search(|[share]| self.trial(index, share).distance());
            let trial = self.trial(index, nudge.map_or(0.0, |[share]| share));
            self.events.set_taken(&trial.pairing, true);
            matched.push(trial);
        }
        self.account_for_free_events(&mut matched);
        matched
    }

    /// A projectile that just hits as it expires leaves an empty entry either way, and only the
    /// event shows the threshold.
    fn account_for_free_events(&mut self, matched: &mut [Trial]) {
        let mut free = self.events.free().count();
        for trial in matched.iter_mut().filter(|trial| trial.distance() <= 1.0) {
            if free == 0 {
                return;
            }
            self.events.set_taken(&trial.pairing, false);
            let taken = trial.pairing.paired.len();
            let better = first_nudges()
                .map(|[share]| self.trial(trial.index, share))
                .find(|other| other.distance() <= 1.0 && other.pairing.paired.len() > taken);
            if let Some(better) = better {
                free -= better.pairing.paired.len() - taken;
                *trial = better;
            }
            self.events.set_taken(&trial.pairing, true);
        }
    }

    /// The id and the group of whoever has or wants the entry, on either side.
    fn shooter_of(&self, index: usize) -> Option<(u32, u32)> {
        let of = |shot: &PoolEntry| Some((shot.shooter, shot.owner.checked_sub(1)?));
        of(&self.pool.entries[index])
            .or_else(|| self.pool.shooters_of(index).next().map(|it| (it.id, it.group)))
            .or_else(|| of(&self.found[index]))
    }

    /// `nudge` is a share of the rounding error.
    fn trial(&self, index: usize, nudge: f32) -> Trial {
        let (plan, gpu, start) = (self.context.plan, &self.found[index], &self.pool.entries[index]);
        let cpu = self.pool.step_entry(self.context, index, nudge * ROUNDING_ERROR);
        // The entry of a projectile that has come down is empty, so its start gives the scale.
        let flown = if cpu.shot.owner != 0 { &cpu.shot } else { start };
        let place = cpu.events.first().map_or(Vec3::ZERO, |event| event.position.into());
        let mut pairing = self.events.pair(&cpu.events, TOLERANCE * length_scale(flown, place));
        pairing.differences.extend(differences(plan, gpu, &cpu.shot));
        let is_used = gpu.owner != 0 || cpu.shot.owner != 0 || !cpu.events.is_empty();
        Trial {
            index,
            is_nudged: nudge != 0.0,
            pairing,
            counted: cpu.counted,
            hit: cpu.hit,
            is_used,
        }
    }
}

/// The length that errors of position grow with.
fn length_scale(shot: &PoolEntry, position: Vec3) -> f32 {
    shot.velocity.length().max(1.0) * shot.landing_time.max(1.0)
        + position.abs().max_element() * 0.01
}

fn differences(plan: &Plan, gpu: &PoolEntry, cpu: &PoolEntry) -> Vec<Difference> {
    if gpu.owner == 0 || cpu.owner == 0 {
        return vec![Difference::whole(["is in flight", ""], gpu.owner != 0, cpu.owner != 0)];
    }
    let (speed, time) = (cpu.velocity.length().max(1.0), cpu.landing_time.max(1.0));
    let (space, length) = (&plan.space, TOLERANCE * length_scale(cpu, cpu.position));
    let landings = [gpu.landing.extend(0.0), cpu.landing.extend(0.0)];
    let [landing_x, landing_y, _] = Difference::point("landing", space, landings, length);
    let landing_time =
        Difference::real(["landing", "time"], gpu.landing_time, cpu.landing_time, TOLERANCE * time);
    [
        [
            Difference::whole(["group", ""], gpu.owner - 1, cpu.owner - 1),
            Difference::whole(["shooter", ""], gpu.shooter, cpu.shooter),
            Difference::whole(["steps flown", ""], gpu.age, cpu.age),
        ],
        Difference::vector("start", gpu.start, cpu.start, length),
        Difference::vector("muzzle velocity", gpu.velocity, cpu.velocity, TOLERANCE * speed),
        Difference::point("position", space, [gpu.position, cpu.position], length),
        [landing_x, landing_y, landing_time],
    ]
    .concat()
}
