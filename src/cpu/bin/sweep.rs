//! The pass over an agent's neighbours, by strips of cells.

use super::grid::{Bins, floor};
use crate::Agent;
use crate::cpu::shared::*;
use crate::random::{random_bits, stream, unit_interval};
use glam::IVec3;
use std::ops::Range;

const ROWS_IN_A_BAND: i32 = 3;

impl Bins {
    /// Finds the neighbours of `me` in the state that these bins sorted.
    pub fn sweep(&self, context: &StepContext, me: &Agent, neighbours: &mut Neighbours) {
        neighbours.find(context.plan, me.group, |neighbours, reach| {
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
        self.strips(me.position.into(), reach, plan.space.volume, |strip| {
            total += strip.len();
            if total <= cap {
                strip.for_each(|index| neighbours.examine(plan, me, &state.agents, index, reach));
            }
        });
        if total <= cap {
            return;
        }

        let stride = total.div_ceil(cap);
        let bits = random_bits(plan.seed, me.id, state.step.wrapping_add(1), stream::SAMPLE);
        let mut skip = (unit_interval(bits) * stride as f32) as usize;
        neighbours.start(stride as u32);
        self.strips(me.position.into(), reach, plan.space.volume, |strip| {
            let mut index = strip.start + skip;
            while index < strip.end {
                neighbours.examine(plan, me, &state.agents, index, reach);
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
        let covers_table = covered.cmpgt(cells);
        let span = covered.min(cells).as_ivec3();

        let width = grid.cells.x as i32;
        let first = (low.x as i32).rem_euclid(width);
        // A strip that runs off the end of its row goes on at the start.
        let pieces = if first + span.x > width { 2 } else { 1 };

        let mut strip = |piece: i32, at: IVec3| {
            let apart = ((low + at.as_vec3() + 0.5 - center).abs() - 0.5 - slack).max(Vec3::ZERO);
            let gap = (Vec3::select(covers_table, Vec3::ZERO, apart) * grid.cell_size).with_x(0.0);
            let chord_squared = radius * radius - gap.length_squared();
            if chord_squared < 0.0 {
                return;
            }
            let half_chord = chord_squared.sqrt() * per_length.x + slack.x;
            let clipped = || [floor(center.x - half_chord), floor(center.x + half_chord) + 1];
            let columns =
                if covers_table.x { [0, span.x] } else { clipped().map(|x| x - low.x as i32) };
            let row = self.cell_index((low.as_ivec3() + at).with_x(0));
            let [start, end] = columns.map(|column| {
                let column = (column + first - piece * width).clamp(0, width);
                self.starts[row + column as usize] as usize
            });
            visit(start..end);
        };
        // In the order of the GPU's bands, so that both take the same sample of a pile-up.
        for layer in 0..span.z {
            for band in (0..span.y).step_by(ROWS_IN_A_BAND as usize) {
                for piece in 0..pieces {
                    for row in band..span.y.min(band + ROWS_IN_A_BAND) {
                        strip(piece, IVec3::new(0, row, layer));
                    }
                }
            }
        }
    }
}
