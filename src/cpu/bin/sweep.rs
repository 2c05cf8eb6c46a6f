//! The pass over an agent's neighbours, by strips of cells.

use super::Bins;
use crate::Agent;
use crate::cpu::shared::*;
use crate::random::{random_bits, stream, unit_interval};
use glam::IVec3;
use std::ops::Range;

impl Bins {
    /// Finds the neighbours of `me` in the state that these bins sorted.
    pub fn sweep(&self, moment: &Moment, me: &Agent, neighbours: &mut Neighbours) {
        neighbours.find(moment.plan, me.group, |neighbours, reach| {
            self.sweep_within(moment, me, reach, neighbours)
        });
    }

    fn sweep_within(&self, moment: &Moment, me: &Agent, reach: f32, neighbours: &mut Neighbours) {
        let Moment { plan, state, .. } = moment;
        let (cap, mut total) = (plan.scene.max_candidates as usize, 0);
        self.strips(me.position.into(), reach, plan.volume, |strip| {
            total += strip.len();
            if total <= cap {
                state.agents[strip]
                    .iter()
                    .for_each(|other| neighbours.examine(plan, me, other, reach));
            }
        });
        if total <= cap {
            return;
        }

        let stride = total.div_ceil(cap);
        let bits = random_bits(plan.seed, me.id, state.step.wrapping_add(1), stream::SAMPLE);
        let mut skip = (unit_interval(bits) * stride as f32) as usize;
        neighbours.start(stride as u32);
        self.strips(me.position.into(), reach, plan.volume, |strip| {
            let mut index = strip.start + skip;
            while index < strip.end {
                neighbours.examine(plan, me, &state.agents[index], reach);
                index += stride;
            }
            skip = index - strip.end;
        });
    }

    /// Each row of cells near a position as a run of agents, clipped to the search circle.
    pub fn strips(
        &self,
        position: Vec3,
        radius: f32,
        volume: bool,
        mut visit: impl FnMut(Range<usize>),
    ) {
        let (grid, center) = (&self.grid, self.point(position));
        let (cells, per_length) = (grid.cells.as_vec3(), grid.cell_size.recip());
        // In cells: more than rounding can move a point.
        let slack = 1e-3 + 1e-6 * (center.abs() + grid.wrap_cells);
        let reach = (radius * per_length + slack) * Vec3::new(1.0, 1.0, volume.into());
        let low = (center - reach).floor();
        let covered = (center + reach).floor() - low + 1.0;
        // A search wider than the table takes each cell once, unclipped.
        let everything = covered.cmpgt(cells);
        let span = covered.min(cells).as_ivec3();

        for at in (0..span.z).flat_map(|z| (0..span.y).map(move |y| IVec3::new(0, y, z))) {
            let apart = ((low + at.as_vec3() + 0.5 - center).abs() - 0.5 - slack).max(Vec3::ZERO);
            let gap = (Vec3::select(everything, Vec3::ZERO, apart) * grid.cell_size).with_x(0.0);
            let chord_squared = radius * radius - gap.length_squared();
            if chord_squared < 0.0 {
                continue;
            }
            let half_chord = chord_squared.sqrt() * per_length.x + slack.x;
            let (left, right) = match everything.x {
                true => (low.x as i32, low.x as i32 + span.x),
                false => (
                    (center.x - half_chord).floor() as i32,
                    (center.x + half_chord).floor() as i32 + 1,
                ),
            };
            let row = self.cell_index((low.as_ivec3() + at).with_x(0));
            let width = grid.cells.x as usize;
            let first = left.rem_euclid(width as i32) as usize;
            let end = first + (right - left) as usize;
            let start_of = |column: usize| self.starts[row + column] as usize;
            visit(start_of(first)..start_of(end.min(width)));
            // A strip that runs off the end of its row goes on at the start.
            if end > width {
                visit(start_of(0)..start_of(end - width));
            }
        }
    }
}
