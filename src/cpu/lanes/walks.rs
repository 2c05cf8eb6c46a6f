//! Agents that stand close together share one walk over their candidates, each of which is compared
//! with all lanes at once.

use super::vectors::Vectors;
use crate::cpu::shared::*;
use crate::{Agent, geometry::Space};
use fearless_simd::{f32x16, mask32x16, prelude::*};
use std::ops::Range;

/// In cells, how far from the first of them agents may be and still share a walk.
const FURTHEST_PARTNER: Vec3 = Vec3::new(64.0, 1.0, 1.0);

pub(super) struct Walks<'a, S: Simd, const AXES: usize> {
    pub context: &'a StepContext<'a>,
    /// The index of the agent in the first lane.
    pub first: usize,
    pub positions: Vectors<S, AXES>,
}

#[derive(Clone, Copy)]
pub(super) struct Walk<S: Simd, const AXES: usize> {
    pub sharing: mask32x16<S>,
    /// If the walk meets a seam: the size of the world, and its inverse.
    pub period: Option<[Vec3; 2]>,
    positions: Vectors<S, AXES>,
}

impl<S: Simd, const AXES: usize> Walks<'_, S, AXES> {
    /// Takes some of the lanes that are `left`, and fills `strips` with all their candidates within
    /// `reach`. Lanes with more than `max_candidates` between them get no walk.
    #[inline(always)]
    pub fn next(
        &self,
        simd: S,
        left: &mut u16,
        reach: f32,
        strips: &mut Vec<Range<usize>>,
    ) -> Option<Walk<S, AXES>> {
        let (plan, bins, positions) =
            (self.context.plan, self.context.bins.as_ref()?, self.positions);
        let furthest = FURTHEST_PARTNER * bins.table.grid.cell_size;
        while *left != 0 {
            let first =
                self.context.state.agents[self.first + left.trailing_zeros() as usize].position;
            let mut sharing = mask32x16::from_bitmask(simd, (*left).into());
            for axis in 0..AXES {
                sharing &= (positions[axis] - first[axis]).abs().simd_le(furthest[axis]);
            }
            // The first is taken even if its position is no number.
            *left &= (*left - 1) & !(sharing.to_bitmask() as u16);
            let (mut low, mut high) = (Vec3::ZERO, Vec3::ZERO);
            for axis in 0..AXES {
                let places = sharing.select(positions[axis], f32x16::splat(simd, first[axis]));
                (low[axis], high[axis]) = (places.reduce_min(), places.reduce_max());
            }

            let (low, high) = (bins.table.point(low), bins.table.point(high));
            let (most, mut total) = (plan.scene.max_candidates as usize, 0);
            strips.clear();
            strips.reserve(most);
            let meets_a_seam =
                bins.strips_around(low.midpoint(high), 0.5 * (high - low), reach, |it| {
                    total += it.len();
                    if total <= most && !it.is_empty() {
                        strips.push(it);
                    }
                });
            if total <= most {
                let space = Some(&plan.space).filter(|space| space.wraps && meets_a_seam);
                let period = space.map(|space: &Space| [space.size, space.inverse_size()]);
                return Some(Walk { sharing, period, positions });
            }
        }
        None
    }
}

impl<S: Simd, const AXES: usize> Walk<S, AXES> {
    /// From each lane's agent to `other`, by the shortest way.
    #[inline(always)]
    pub fn offset_to(&self, simd: S, other: &Agent) -> Vectors<S, AXES> {
        let mut offset = self.positions;
        for (axis, along) in offset.iter_mut().enumerate() {
            *along = f32x16::splat(simd, other.position[axis]) - *along;
            if let Some([size, inverse_size]) = self.period {
                *along -= (*along * inverse_size[axis]).round_ties_even() * size[axis];
            }
        }
        offset
    }
}
