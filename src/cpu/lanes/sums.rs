//! The sums of `separation`, `cohesion` and `alignment`.

use super::members::Members;
use super::vectors::{Vectors, dot};
use super::walks::{Walk, Walks};
use crate::Agent;
use crate::compile::Flocking;
use crate::cpu::shared::*;
use crate::scene::Falloff;
use fearless_simd::{f32x16, prelude::*};
use std::ops::Range;

/// [`FlockSums`] in lanes.
#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd, const AXES: usize> {
    pub push: Vectors<S, AXES>,
    pub offsets: Vectors<S, AXES>,
    pub offset_count: f32x16<S>,
    pub velocities: Vectors<S, AXES>,
    pub velocity_count: f32x16<S>,
    /// The candidates on the agent's own spot, of which it is one.
    coincident: f32x16<S>,
}

/// The sums of the `wanted` lanes, and the lanes for which they hold.
#[inline(always)]
pub(super) fn of<S: Simd, const AXES: usize>(
    simd: S,
    walks: &Walks<S, AXES>,
    flocking: &Flocking,
    members: &Members<S, AXES>,
    wanted: u16,
    strips: &mut Vec<Range<usize>>,
) -> (Sums<S, AXES>, u16) {
    let (plan, all) = (walks.context.plan, &walks.context.state.agents);
    let (reach, mut sums, mut left) =
        (plan.groups[members.group as usize].reach, Sums::zero(simd), wanted);
    while let Some(walk) = walks.next(simd, &mut left, reach, strips) {
        let is_simple = walk.period.is_none()
            && plan.groups.len() == 1
            && flocking.sights.iter().all(|sight| sight.min_cosine.is_none());
        let summing = Summing { flocking, members, walk };
        sums = match is_simple {
            true => summing.over::<true>(simd, all, strips, sums),
            false => summing.over::<false>(simd, all, strips, sums),
        };
    }
    (sums, sums.coincident.simd_eq(1.0).to_bitmask() as u16)
}

struct Summing<'a, S: Simd, const AXES: usize> {
    flocking: &'a Flocking,
    members: &'a Members<'a, S, AXES>,
    walk: Walk<S, AXES>,
}

impl<S: Simd, const AXES: usize> Summing<'_, S, AXES> {
    /// A walk `IS_SIMPLE` if it has no seam, no other group and no field of view to consider.
    #[inline(always)]
    fn over<const IS_SIMPLE: bool>(
        &self,
        simd: S,
        all: &[Agent],
        strips: &[Range<usize>],
        mut sums: Sums<S, AXES>,
    ) -> Sums<S, AXES> {
        let (&Self { flocking, members, mut walk }, zero) = (self, f32x16::splat(simd, 0.0));
        let (sights, sharing, one) = (flocking.sights, walk.sharing, zero + 1.0);
        walk.period = walk.period.filter(|_| !IS_SIMPLE);
        // Nearer than this, the inverse falloff is cut to the greatest acceleration.
        let cut_within = (zero + flocking.separation_strength) / members.max_acceleration;
        let is_inverse = flocking.falloff == Falloff::Inverse;
        for strip in strips {
            for other in &all[strip.clone()] {
                let offset = walk.offset_to(simd, other);
                let squared = dot(offset, offset);
                let apart = sharing & squared.simd_gt(TINY);
                let mut seen = [apart; 3];
                for (seen, sight) in seen.iter_mut().zip(&sights) {
                    let is_seen = IS_SIMPLE || sight.groups >> other.group & 1 == 1;
                    *seen &=
                        squared.simd_lt(if is_seen { sight.radius * sight.radius } else { 0.0 });
                    if !IS_SIMPLE && let Some(cosine) = sight.min_cosine {
                        *seen &= dot(offset, members.forward).simd_ge(squared.sqrt() * cosine);
                    }
                }

                let is_cut = seen[0] & squared.simd_lt(cut_within * cut_within);
                let push = match is_inverse && is_cut.all_false() {
                    true => f32x16::splat(simd, flocking.separation_strength) / squared,
                    false => self.push_over_distance(simd, squared),
                };
                let push = seen[0].select(push, zero);
                for (axis, along) in offset.into_iter().enumerate() {
                    let velocity = f32x16::splat(simd, other.velocity[axis]);
                    sums.push[axis] -= along * push;
                    sums.offsets[axis] += seen[1].select(along, zero);
                    sums.velocities[axis] += seen[2].select(velocity, zero);
                }
                sums.offset_count += seen[1].select(one, zero);
                sums.velocity_count += seen[2].select(one, zero);
                sums.coincident += (sharing ^ apart).select(one, zero);
            }
        }
        sums
    }

    #[inline(always)]
    fn push_over_distance(&self, simd: S, squared: f32x16<S>) -> f32x16<S> {
        let (distance, most) = (squared.sqrt(), self.members.max_acceleration);
        let strength = f32x16::splat(simd, self.flocking.separation_strength);
        let radius = f32x16::splat(simd, self.flocking.sights[0].radius);
        let push = match self.flocking.falloff {
            Falloff::Inverse => strength / distance,
            Falloff::InverseSquare => strength / squared,
            Falloff::Linear => most * (radius - distance) / radius,
        };
        push.min(most) / distance
    }
}

impl<S: Simd, const AXES: usize> Sums<S, AXES> {
    #[inline(always)]
    fn zero(simd: S) -> Self {
        let zero = f32x16::splat(simd, 0.0);
        let (push, offsets, velocities) = ([zero; AXES], [zero; AXES], [zero; AXES]);
        Self {
            push,
            offsets,
            offset_count: zero,
            velocities,
            velocity_count: zero,
            coincident: zero,
        }
    }

    #[inline(always)]
    pub fn of_lane(&self, lane: usize) -> FlockSums {
        let vector = |all: &Vectors<S, AXES>| {
            Vec3::new(all[0][lane], all[1][lane], all.get(2).map_or(0.0, |z| z[lane]))
        };
        let mean = |all, count: f32| (count > 0.0).then(|| vector(all) / count);
        FlockSums {
            push: vector(&self.push),
            mean_offset: mean(&self.offsets, self.offset_count[lane]),
            mean_velocity: mean(&self.velocities, self.velocity_count[lane]),
        }
    }
}
