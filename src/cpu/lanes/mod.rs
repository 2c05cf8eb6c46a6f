//! The fast path: sixteen consecutive agents at once, one in each lane of a vector. It finds their
//! nearest neighbours, sums for those that flock, and moves a plain flock. It leaves whatever is
//! rare to the plain path: a pile-up, a tie, two agents on one spot, a move over the world's edge.
//!
//! The instructions are chosen at run time, and all of them give the same bytes. Only the function
//! that `dispatch!` calls may use them, so all that takes a vector is inlined.

mod density;
mod members;
mod motion;
mod nearest;
mod sums;
mod vectors;
mod walks;

use super::{batches::Batch, shared::*};
use crate::compile::{OrcaParams, steers_after};
use crate::{Agent, compile::Plan};
use fearless_simd::{Level, dispatch, prelude::*};
use members::Members;
use std::ops::Range;
use vectors::{by_axis, each_lane, lanes_where};
use walks::Walks;

pub(super) const LANES: usize = 16;

/// What the fast path has found for the agents that it has not moved, which the caller takes; and a
/// list that it uses again.
#[derive(Default)]
pub(super) struct Lanes {
    pub sums: [Option<FlockSums>; LANES],
    pub ranked: [Option<Ranked>; LANES],
    /// For a pedestrian that is `ranked`, the sums over the people in its strip.
    pub people: [Vec3; LANES],
    strips: Vec<Range<usize>>,
}

pub(super) fn is_of_use(plan: &Plan) -> bool {
    plan.groups.iter().any(|group| group.flocking.is_some() || group.avoidance.is_some())
}

impl Lanes {
    /// Does what it can for a batch of up to [`LANES`] agents, whose memory is that of the start of
    /// the step. Returns a bit for each agent that it has moved.
    pub fn advance(&mut self, level: Level, context: &StepContext, batch: &mut Batch) -> u16 {
        match context.plan.space.volume {
            false => dispatch!(level, simd => self.advance_in::<_, 2>(simd, context, batch)),
            true => dispatch!(level, simd => self.advance_in::<_, 3>(simd, context, batch)),
        }
    }

    #[inline(always)]
    fn advance_in<S: Simd, const AXES: usize>(
        &mut self,
        simd: S,
        context: &StepContext,
        batch: &mut Batch,
    ) -> u16 {
        let (plan, state) = (context.plan, &*context.state);
        let agents = &state.agents[batch.first..][..batch.agents.len()];
        let positions = by_axis::<S, AXES>(simd, agents, |agent| agent.position);
        let walks = Walks { context, first: batch.first, positions };
        let group_of = |agent: &Agent| &plan.groups[agent.group as usize];

        // Only a plane has avoidance. Groups that search alike do so together.
        let search_of = |agent: &Agent| group_of(agent).avoidance.as_ref().map(OrcaParams::search);
        let mut left = lanes_where(agents, |agent| group_of(agent).avoidance.is_some());
        while const { AXES == 2 } && left != 0 {
            let Some(search) = search_of(&agents[left.trailing_zeros() as usize]) else { break };
            let alike = left & lanes_where(agents, |agent| search_of(agent) == Some(search));
            left &= !alike;
            nearest::rank(simd, &walks, search, alike, self);
        }

        let (mut left, mut moved) = (u16::MAX >> (LANES - agents.len()), 0);
        while left != 0 {
            let group = agents[left.trailing_zeros() as usize].group;
            let in_group = lanes_where(agents, |agent| agent.group == group);
            left &= !in_group;
            let Some(flocking) = &plan.groups[group as usize].flocking else { continue };
            let members = Members::new(simd, &walks, agents, in_group, flocking);
            let rate = plan.groups[group as usize].rate;
            let steers = |lane: &usize| steers_after(state.step, members.steps_held[*lane] as u32);
            let steering = match rate.distant {
                None => in_group * u16::from(steers_after(state.step, rate.steps)),
                Some(_) => {
                    each_lane(in_group).filter(steers).fold(0, |bits, lane| bits | 1 << lane)
                }
            };
            let (sums, summed) =
                sums::of(simd, &walks, flocking, &members, steering, &mut self.strips);
            if const { AXES == 2 } && motion::is_plain(plan, group) {
                let (ready, holding) = (summed | (in_group & !steering), !steering);
                moved |= motion::advance(simd, plan, &members, &sums, [ready, holding], batch);
            }
            for lane in each_lane(summed & !moved) {
                self.sums[lane] = Some(sums.of_lane(lane));
            }
        }
        moved
    }
}
