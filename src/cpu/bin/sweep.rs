//! The pass over an agent's neighbours, by strips of cells.

use super::grid::Bins;
use crate::Agent;
use crate::cpu::shared::*;
use crate::random::{random_bits, stream, unit_interval};

impl Bins {
    /// Finds the neighbours of `me` in the state that these bins sorted.
    pub fn sweep(&self, context: &StepContext, me: &Agent, neighbours: &mut Neighbours) {
        neighbours.find(context, me, |neighbours, reach| {
            self.sweep_within(context, me, reach, neighbours)
        });
    }

    fn sweep_within(
        &self,
        context: &StepContext,
        me: &Agent,
        reach: f32,
        neighbours: &mut Neighbours,
    ) {
        let StepContext { plan, state, .. } = context;
        let (cap, mut total) = (plan.scene.max_candidates as usize, 0);
        neighbours.examine_strips(plan, me, &state.agents, reach, |examine| {
            self.strips(me.position.into(), reach, |strip| {
                total += strip.len();
                if total <= cap {
                    examine(strip);
                }
            })
        });
        if total <= cap {
            return;
        }

        let stride = total.div_ceil(cap);
        let bits = random_bits(plan.seed, me.id, state.step.wrapping_add(1), stream::SAMPLE);
        let mut skip = (unit_interval(bits) * stride as f32) as usize;
        neighbours.start(stride as u32);
        self.strips(me.position.into(), reach, |strip| {
            let mut index = strip.start + skip;
            while index < strip.end {
                neighbours.examine(plan, me, &state.agents, index, reach);
                index += stride;
            }
            skip = index - strip.end;
        });
    }
}
