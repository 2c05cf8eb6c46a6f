//! Other agents, as a behaviour sees them.

use super::*;
use crate::agent::Agent;
use crate::compile::{NeighbourSearch, OrcaParams, Plan};
use crate::random::{random_bits, random_direction, stream};
use crate::scene::sight::Sight;
use arrayvec::ArrayVec;
use glam::Vec2;
use std::ops::Range;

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

/// What `separation`, `cohesion` and `alignment` make of the neighbours that each sees.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlockSums {
    pub push: Vec3,
    pub mean_offset: Option<Vec3>,
    pub mean_velocity: Option<Vec3>,
}

/// The indices of the nearest agents in order, up to the first that `max_neighbours` leaves out.
pub(crate) type Ranked = ArrayVec<u32, { OrcaParams::MAX_NEIGHBOURS + 1 }>;

/// What one search found: every agent within the longest sight of the agent's group.
#[derive(Clone, Debug, Default)]
pub(crate) struct Neighbours {
    pub found: Vec<Other>,
    /// If the fast path has worked these out, nothing is searched for or `found`.
    pub sums: Option<FlockSums>,
    /// How many agents each one found stands for; above 1 only in a pile-up.
    pub stride: u32,
    /// The agents that avoidance considers, the nearest first, from a separate search.
    pub nearest: Vec<Other>,
    /// If the fast path has ranked them, that search is left out.
    pub ranked: Option<Ranked>,
    /// The nearest agent that `max_neighbours` left out of those.
    pub left_out: Option<Other>,
    /// For a pedestrian, the offsets to all that this search found, and their radii if bodies differ.
    pub people: Vec<(Vec2, Option<f32>)>,
    /// How many each of those stands for.
    pub people_stride: u32,
    /// If the fast path has summed them, there are no `people`.
    pub people_counted: Option<Vec3>,
    /// How many of the agent's searches met a pile-up.
    pub capped: u32,
    /// For each one found, its rank in the high half and its id in the low.
    ranks: Vec<u64>,
    /// The indices of those about to be found.
    picked: Vec<usize>,
}

/// Up to so many are put in order by counting those of lower rank, which has no branch to miss.
const MOST_RANKED_BY_COUNTING: usize = 32;

impl Neighbours {
    /// Makes room for the fullest search, so that no list grows in a later step.
    pub fn make_room(&mut self, plan: &Plan) {
        let most = plan.scene.max_candidates as usize;
        if self.picked.len() < most {
            self.picked.resize(most, 0);
            self.found.reserve(most);
            self.people.reserve(most);
            self.nearest.reserve(OrcaParams::MAX_NEIGHBOURS + 1);
            self.ranks.reserve(OrcaParams::MAX_NEIGHBOURS + 1);
        }
    }

    /// Runs the searches that the agent needs in this step. `search` examines all within a radius.
    pub fn find(&mut self, context: &StepContext, me: &Agent, search: impl Fn(&mut Self, f32)) {
        let group = &context.plan.groups[me.group as usize];
        self.clear();
        if let Some(wanted) = group.avoidance.as_ref().map(OrcaParams::search) {
            if let Some(ranked) = &self.ranked {
                let (all, space) = (&context.state.agents, &context.plan.space);
                self.nearest.extend(ranked.iter().map(|&index| {
                    let other = &all[index as usize];
                    Other::new(
                        index as usize,
                        other,
                        space.offset_between(me.position.into(), other.position.into()),
                    )
                }));
            } else {
                self.search_within(wanted.radius, &search);
                self.rank_found(context.plan, wanted);
            }
            self.left_out = self.nearest.get(wanted.max_neighbours as usize).copied();
            self.nearest.truncate(wanted.max_neighbours as usize);
        }
        let looks = group.reach > 0.0 && self.sums.is_none() && context.steers(me);
        self.search_within(if looks { group.reach } else { 0.0 }, &search);
    }

    /// Forgets what the searches of another agent found.
    pub fn clear(&mut self) {
        self.start(1);
        self.nearest.clear();
        self.people.clear();
        (self.capped, self.left_out) = (0, None);
    }

    /// Fills `nearest` with those found, in order, at least up to the first that is left out.
    fn rank_found(&mut self, plan: &Plan, wanted: NeighbourSearch) {
        let Self { found, nearest, ranks, people, .. } = self;
        if plan.census.own_groups < plan.groups.len() {
            found.retain(|other| (other.group as usize) < plan.census.own_groups);
        }
        let by_gap = wanted.by_gap && plan.features.avoiders_differ;
        let radius_of = |other: &Other| {
            by_gap.then(|| plan.groups[other.group as usize].limits.radius_of(plan.seed, other.id))
        };
        if wanted.counts_people {
            people.extend(found.iter().map(|other| (other.offset.truncate(), radius_of(other))));
            self.people_stride = self.stride;
        }
        let rank = |other: &Other| {
            let remoteness = match radius_of(other) {
                Some(radius) => (other.distance + wanted.largest_radius - radius).max(0.0),
                None => other.offset.length_squared(),
            };
            // The bits of positive floats are in the order of their values.
            u64::from(remoteness.to_bits()) << 32 | u64::from(other.id)
        };
        let most = wanted.max_neighbours as usize;
        if found.len() > MOST_RANKED_BY_COUNTING.max(most + 1) {
            found.select_nth_unstable_by_key(most, rank);
            found.truncate(most + 1);
        }
        ranks.clear();
        ranks.extend(found.iter().map(rank));
        nearest.extend_from_slice(found);
        for (other, rank) in found.iter().zip(&*ranks) {
            nearest[ranks.iter().filter(|&lower| lower < rank).count()] = *other;
        }
    }

    fn search_within(&mut self, radius: f32, search: impl Fn(&mut Self, f32)) {
        self.start(1);
        if radius > 0.0 {
            search(self, radius);
            self.capped += u32::from(self.stride > 1);
        }
    }

    pub fn start(&mut self, stride: u32) {
        self.found.clear();
        self.stride = stride;
    }

    #[inline]
    pub fn examine(&mut self, plan: &Plan, me: &Agent, all: &[Agent], index: usize, reach: f32) {
        let other = &all[index];
        let offset = plan.space.offset_between(me.position.into(), other.position.into());
        if offset.length_squared() < reach * reach && other.id != me.id {
            self.found.push(Other::new(index, other, offset));
        }
    }

    /// As [`Self::examine`] for each agent of the strips that `strips` hands to its argument, which
    /// must be at most `max_candidates`. About half of those are neighbours, so they are first
    /// picked out without a branch.
    #[inline]
    pub fn examine_strips(
        &mut self,
        plan: &Plan,
        me: &Agent,
        all: &[Agent],
        reach: f32,
        strips: impl FnOnce(&mut dyn FnMut(Range<usize>)),
    ) {
        self.make_room(plan);
        let (space, position, picked) = (plan.space, Vec3::from(me.position), &mut self.picked);
        let offset_to = |other: &Agent| space.offset_between(position, other.position.into());
        let (picked, mut count) = (&mut picked[..], 0);
        strips(&mut |strip| {
            let mut kept = count;
            for (index, other) in strip.clone().zip(&all[strip]) {
                picked[kept] = index;
                kept += usize::from(
                    (offset_to(other).length_squared() < reach * reach) & (other.id != me.id),
                );
            }
            count = kept;
        });
        let other_at = |&index: &usize| Other::new(index, &all[index], offset_to(&all[index]));
        self.found.extend(picked[..count].iter().map(other_at));
    }
}

impl Other {
    #[inline]
    fn new(index: usize, &Agent { id, group, velocity, .. }: &Agent, offset: Vec3) -> Self {
        let (index, distance) = (index as u32, offset.length());
        Self { index, id, group, offset, distance, velocity: velocity.into() }
    }
}

impl Me<'_> {
    #[inline]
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

    #[inline]
    fn is_in_view(&self, other: &Other, sight: &Sight) -> bool {
        let is_ahead = |cosine| other.offset.dot(self.forward) >= cosine * other.distance;
        other.offset.length_squared() < sight.radius * sight.radius
            && sight.groups >> other.group & 1 == 1
            && sight.min_cosine.is_none_or(is_ahead)
    }

    /// Finds the neighbours that obstacles hide from any of these sights. The lines have a budget of
    /// their own.
    pub fn find_hidden(&mut self, sights: &[Sight]) {
        let in_view = self
            .neighbours
            .found
            .iter()
            .filter(|other| sights.iter().any(|it| self.is_in_view(other, it)));
        let hidden = in_view.filter(|other| !self.is_line_clear(other.offset));
        self.hidden = hidden.map(|other| other.index).collect();
        self.hidden.sort_unstable();
        self.end_pass();
    }

    pub fn sees(&self, sight: Sight) -> impl Iterator<Item = &Other> {
        let seen = self.neighbours.found.iter().filter(move |other| {
            self.is_in_view(other, &sight)
                && !(sight.is_blocked && self.hidden.binary_search(&other.index).is_ok())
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
