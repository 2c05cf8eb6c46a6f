//! Other agents, as a behaviour sees them.

use super::*;
use crate::agent::Agent;
use crate::compile::{OrcaParams, Plan};
use crate::random::{random_bits, random_direction, stream};
use crate::scene::sight::Sight;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Other {
    /// Its place among the agents of the step's state.
    pub index: u32,
    pub id: u32,
    pub group: u32,
    /// The offset from the steering agent, by the shortest way in a wrapping world.
    pub offset: Vec3,
    pub distance: f32,
    pub velocity: Vec3,
}

/// What one search found: every agent within the longest sight of the agent's group.
#[derive(Clone, Debug, Default)]
pub(crate) struct Neighbours {
    pub found: Vec<Other>,
    /// How many agents each one found stands for; above 1 only in a pile-up.
    pub stride: u32,
    /// How many were examined.
    candidates: u32,
    /// The agents that avoidance considers, the nearest first, from a separate search.
    pub nearest: Vec<Other>,
    /// The nearest agent that `max_neighbours` left out of those.
    pub left_out: Option<Other>,
    /// The agent's searches, how many of them met a pile-up, and the candidates of all.
    pub searches: u32,
    pub capped: u32,
    pub all_candidates: u32,
}

impl Neighbours {
    /// Runs the searches that an agent of the group needs. `search` examines all within a radius.
    pub fn find(&mut self, plan: &Plan, group: u32, search: impl Fn(&mut Self, f32)) {
        let group = &plan.groups[group as usize];
        (self.searches, self.capped, self.all_candidates) = (0, 0, 0);
        let avoided = group.avoidance.map(|avoidance| avoidance.search()).unwrap_or_default();
        self.search_within(avoided.radius, &search);
        std::mem::swap(&mut self.found, &mut self.nearest);
        self.nearest.retain(|other| (other.group as usize) < plan.census.own_groups);
        let largest = OrcaParams::of(group.avoidance).largest_radius;
        let rank = |other: &Other| match avoided.by_gap && plan.features.avoiders_differ {
            true => {
                let radius =
                    plan.groups[other.group as usize].limits.radius_of(plan.seed, other.id);
                (other.distance + largest - radius).max(0.0)
            }
            false => other.offset.length_squared(),
        };
        // The bits of positive floats are in the order of their values.
        self.nearest.sort_by_cached_key(|other| (rank(other).to_bits(), other.id));
        self.left_out = self.nearest.get(avoided.max_neighbours as usize).copied();
        self.nearest.truncate(avoided.max_neighbours as usize);
        self.search_within(group.reach, &search);
    }

    fn search_within(&mut self, radius: f32, search: impl Fn(&mut Self, f32)) {
        self.start(1);
        if radius > 0.0 {
            search(self, radius);
            self.searches += 1;
            self.capped += u32::from(self.stride > 1);
            self.all_candidates += self.candidates;
        }
    }

    pub fn start(&mut self, stride: u32) {
        self.found.clear();
        (self.stride, self.candidates) = (stride, 0);
    }

    #[inline]
    pub fn examine(&mut self, plan: &Plan, me: &Agent, all: &[Agent], index: usize, reach: f32) {
        let other = &all[index];
        self.candidates += 1;
        let offset = plan.space.offset_between(me.position.into(), other.position.into());
        if offset.length_squared() < reach * reach && other.id != me.id {
            let &Agent { id, group, velocity, .. } = other;
            self.found.push(Other {
                index: index as u32,
                id,
                group,
                offset,
                distance: offset.length(),
                velocity: velocity.into(),
            });
        }
    }
}

impl Me<'_> {
    pub fn radius_of(&self, other: &Other) -> f32 {
        self.plan.groups[other.group as usize].limits.radius_of(self.plan.seed, other.id)
    }

    /// A direction that the two agents of a pair get with opposite signs.
    pub fn separation_direction(&self, other_id: u32) -> Vec3 {
        let (low, high) = (self.id.min(other_id), self.id.max(other_id));
        let direction = random_direction(
            random_bits(self.plan.seed, low, high, stream::PAIR),
            self.plan.space.volume,
        );
        if self.id < other_id { direction } else { -direction }
    }

    pub fn sees(&self, sight: Sight) -> impl Iterator<Item = &Other> {
        let seen = self.neighbours.found.iter().filter(move |other| {
            let in_view = |cosine| other.offset.dot(self.forward) >= cosine * other.distance;
            other.offset.length_squared() < sight.radius * sight.radius
                && sight.groups >> other.group & 1 == 1
                && sight.min_cosine.is_none_or(in_view)
        });
        self.trace(|trace| trace.seen.extend(seen.clone()));
        seen
    }
}

/// The mean of some vectors, if there are any.
pub(crate) fn mean(vectors: impl Iterator<Item = Vec3>) -> Option<Vec3> {
    let (sum, count) =
        vectors.fold((Vec3::ZERO, 0.0), |(sum, count), next| (sum + next, count + 1.0));
    (count > 0.0).then(|| sum / count)
}
