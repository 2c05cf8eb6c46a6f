//! The nearest agents, which avoidance considers. Each lane keeps its best candidates in order.

use super::vectors::{dot, each_lane};
use super::walks::Walks;
use super::{Lanes, density::Counts};
use crate::compile::{NeighbourSearch, OrcaParams};
use crate::cpu::shared::*;
use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};

/// Those that are wanted, the nearest that is left out, and one more to show a tie for its place.
const MAX_PLACES: usize = OrcaParams::MAX_NEIGHBOURS + 2;

/// Fills `ranked` and `people` for the `wanted` lanes, except where two candidates are equally near.
#[inline(always)]
pub(super) fn rank<S: Simd, const AXES: usize>(
    simd: S,
    walks: &Walks<S, AXES>,
    search: NeighbourSearch,
    wanted: u16,
    Lanes { strips, ranked, people, .. }: &mut Lanes,
) {
    let (plan, all) = (walks.context.plan, &walks.context.state.agents);
    let (empty, last) = (f32x16::splat(simd, f32::INFINITY), search.max_neighbours as usize + 1);
    let mut places = [(empty, u32x16::splat(simd, 0)); MAX_PLACES];
    let (places, mut left) = (&mut places[..=last], wanted);
    let own_indices = u32x16::from_fn(simd, |lane| (walks.first + lane) as u32);
    let mut settled = mask32x16::splat(simd, false);
    let counting = if search.counts_people { wanted } else { 0 };
    let mut counted = Counts::new(simd, walks.context, walks.first, counting);
    while let Some(walk) = walks.next(simd, &mut left, search.radius, strips) {
        settled |= walk.sharing;
        for strip in &*strips {
            for (index, other) in (strip.start as u32..).zip(&all[strip.clone()]) {
                let offset = walk.offset_to(simd, other);
                let (squared, mut index) = (dot(offset, offset), u32x16::splat(simd, index));
                let is_near = squared.simd_lt(search.radius * search.radius);
                let is_seen = walk.sharing & is_near & own_indices.simd_ne(index);
                let mut remoteness = squared;
                let radius = (search.by_gap && plan.features.avoiders_differ).then(|| {
                    plan.groups[other.group as usize].limits.radius_of(plan.seed, other.id)
                });
                if let Some(radius) = radius {
                    remoteness = (squared.sqrt() + search.largest_radius - radius).max(0.0);
                }
                let mut remoteness = is_seen.select(remoteness, empty);
                let is_anchor = other.group as usize >= plan.census.own_groups;
                if search.counts_people && !is_anchor {
                    counted.add(simd, [offset[0], offset[1]], radius, is_seen);
                }
                if is_anchor || remoteness.simd_lt(places[last].0).all_false() {
                    continue;
                }
                for place in places.iter_mut() {
                    let (held, held_index) = *place;
                    let wins = remoteness.simd_lt(held);
                    *place = (remoteness.min(held), wins.select(index, held_index));
                    (remoteness, index) = (remoteness.max(held), wins.select(held_index, index));
                }
            }
        }
    }

    let (none, mut counts) = (u32x16::splat(simd, 0), u32x16::splat(simd, 0));
    for pair in places.windows(2) {
        let is_held = pair[0].0.simd_lt(empty);
        settled &= !(is_held & pair[0].0.simd_eq(pair[1].0));
        counts += is_held.select(none + 1, none);
    }
    for lane in each_lane(settled.to_bitmask() as u16) {
        people[lane] = counted.of_lane(lane);
        let held = places[..counts[lane] as usize].iter();
        ranked[lane].insert(Ranked::new()).extend(held.map(|(_, indices)| indices[lane]));
    }
}
