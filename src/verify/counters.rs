//! Compares what a step adds to each counter. `candidates_per_agent` is left out: it describes the
//! grid, which the reference does without.

use super::agents::{AgentComparer, ComparedAgent};
use super::difference::TOLERANCE;
use super::step::GpuStep;
use super::verdict::{Mismatch, Outcome};
use crate::Counters;
use crate::compile::Plan;
use rayon::prelude::*;

/// A counter that is a sum.
struct Sum {
    name: &'static str,
    read: fn(&Counters) -> u64,
    /// The most that one agent's step can add.
    most: fn(&Plan) -> u64,
}

const SUMS: [Sum; 8] = [
    // One for each search, and behaviours may make any number of them.
    Sum { name: "capped_searches", read: |it| it.capped_searches, most: |_| u32::MAX.into() },
    Sum {
        name: "wall_contacts",
        read: |it| it.wall_contacts,
        most: |plan| (!plan.obstacles.is_empty()).into(),
    },
    Sum { name: "arrived", read: |it| it.arrived, most: |plan| plan.events_per_step.min(1).into() },
    Sum {
        name: "unreachable",
        read: |it| it.unreachable,
        most: |plan| plan.events_per_step.into(),
    },
    Sum { name: "stuck", read: |it| it.stuck, most: |plan| plan.events_per_step.min(1).into() },
    Sum { name: "blocked_spawns", read: |it| it.blocked_spawns, most: |_| 0 },
    Sum { name: "blocked_shots", read: |it| it.blocked_shots, most: |_| 0 },
    Sum {
        name: "dropped_events",
        read: |it| it.dropped_events,
        most: |plan| plan.events_per_step.into(),
    },
];

/// What the reference has counted in one step.
#[derive(Default)]
pub(super) struct Expected {
    known: Counters,
    /// Agents that were not compared, and so may have added anything that an agent can.
    pub unknown_agents: u64,
}

impl Expected {
    pub fn add(&mut self, counted: Counters) {
        self.known.add(counted);
    }

    /// Adds the agents' counts. Where the sums then differ from the GPU's, it puts on a threshold
    /// as few agents as it needs, of those that count otherwise when nudged and still match.
    pub fn add_agents(
        &mut self,
        plan: &Plan,
        gpu: &GpuStep,
        comparer: &AgentComparer,
        agents: &mut [ComparedAgent],
    ) {
        agents.iter().for_each(|agent| self.add(agent.counted));
        let mut surplus = self.surplus(plan, gpu);
        if surplus == [0; _] {
            return;
        }
        let mut others: Vec<_> = agents
            .par_iter_mut()
            .map(|agent| (comparer.other_counts(agent.index), agent))
            .collect();
        others.sort_by_key(|(_, agent)| !matches!(agent.outcome, Outcome::OnThreshold));
        let size =
            |surplus: &[i64; SUMS.len()]| surplus.iter().map(|it| it.unsigned_abs()).sum::<u64>();
        for (counts, agent) in others {
            let with = |other: &Counters| {
                std::array::from_fn(|at| {
                    let read = SUMS[at].read;
                    surplus[at] + read(&agent.counted) as i64 - read(other) as i64
                })
            };
            let best = counts.into_iter().min_by_key(|other| size(&with(other)));
            if let Some(other) = best.filter(|other| size(&with(other)) < size(&surplus)) {
                surplus = with(&other);
                self.known.subtract_sums(agent.counted);
                self.known.add(other);
                if !matches!(agent.outcome, Outcome::Differs(_)) {
                    agent.outcome = Outcome::OnThreshold;
                }
            }
        }
    }

    /// The GPU's change of a sum, and the least and the most that the reference allows.
    fn change(&self, sum: &Sum, plan: &Plan, gpu: &GpuStep) -> [i64; 3] {
        let [before, after] = gpu.counters.each_ref().map(sum.read);
        let least = (sum.read)(&self.known);
        let most = least.saturating_add(self.unknown_agents.saturating_mul((sum.most)(plan)));
        [after.wrapping_sub(before), least, most.min(i64::MAX as u64)].map(|count| count as i64)
    }

    /// By how much the GPU's change of each sum is outside what the reference allows.
    fn surplus(&self, plan: &Plan, gpu: &GpuStep) -> [i64; SUMS.len()] {
        SUMS.each_ref().map(|sum| {
            let [found, least, most] = self.change(sum, plan, gpu);
            found - found.clamp(least, most)
        })
    }

    pub fn compare(&self, plan: &Plan, gpu: &GpuStep) -> Option<Mismatch> {
        let mut lines = Vec::from_iter(SUMS.iter().filter_map(|sum| {
            let [found, least, most] = self.change(sum, plan, gpu);
            let range = if most > least { format!(" to {most:+}") } else { String::new() };
            (found < least || found > most)
                .then(|| format!("{}: GPU {found:+}, CPU {least:+}{range}", sum.name))
        }));

        let [before, found] = gpu.counters.map(|counters| counters.worst_overlap);
        let least = before.max(self.known.worst_overlap);
        // An offset across a seam is rounded at the size of the world.
        let rounding = 2.0 * f32::EPSILON * plan.space.period().unwrap_or_default().max_element();
        let tolerance = TOLERANCE * least.max(1.0) + rounding;
        let most = if self.unknown_agents > 0 { f32::MAX } else { least + tolerance };
        if !(least - tolerance..=most).contains(&found) {
            let bound = if self.unknown_agents > 0 { "at least " } else { "" };
            lines.push(format!(
                "worst_overlap: GPU {found:?}, CPU {bound}{least:?}; tolerance {tolerance:.2e}"
            ));
        }
        (!lines.is_empty()).then(|| Mismatch::new(gpu.number, "the counters", lines))
    }
}

impl Counters {
    fn subtract_sums(&mut self, other: Self) {
        self.capped_searches -= other.capped_searches;
        self.wall_contacts -= other.wall_contacts;
        self.arrived -= other.arrived;
        self.unreachable -= other.unreachable;
        self.stuck -= other.stuck;
        self.blocked_spawns -= other.blocked_spawns;
        self.blocked_shots -= other.blocked_shots;
        self.dropped_events -= other.dropped_events;
    }
}
