//! Where agents have been: a ring buffer of rows, each with one straight piece of every trail.

use super::{attachments::Target, buffer::buffer, layers, pipeline::Pipeline};
use crate::compile::Plan;
use crate::gpu::codegen::{Shader, base_shader};
use crate::gpu::runtime::{AgentPass, BoundPass};
use crate::{Error, Simulation};
use wgpu::BufferUsages as Usage;

const ROWS: u32 = 32;
/// With 32 bytes to a piece, trails never take more than 8 MiB.
const MAX_TRAILS: u32 = 8192;

#[derive(Debug)]
pub(super) struct Trails {
    pub drawing: Pipeline,
    extending: BoundPass,
    clock: wgpu::Buffer,
    count: u32,
    seconds: f32,
    /// In steps.
    lifetime: f32,
    row: u32,
    /// The steps at which the present row began and was last written.
    row_steps: Option<[u64; 2]>,
}

impl Trails {
    /// `own` has the renderer's lens and palette.
    pub fn new(
        simulation: &Simulation,
        seconds: f32,
        target: Target,
        own: &[(&str, &wgpu::Buffer)],
    ) -> Result<Self, Error> {
        let (plan, gpu) = (&simulation.plan, &simulation.gpu);
        let mut groups = allocate_trails(&plan.census.counts[..plan.census.own_groups]);
        groups.resize(plan.census.counts.len(), [0; 4]);
        let count = groups.iter().map(|[_, trails, ..]| trails).sum::<u32>().max(1);
        let clock = buffer(simulation, &[0; 16], Usage::UNIFORM | Usage::COPY_DST);
        let trail_ranges = buffer(simulation, bytemuck::cast_slice(&groups), Usage::UNIFORM);
        let mut own = [own, &[("trail_clock", &clock), ("trail_ranges", &trail_ranges)]].concat();
        let drawing = Pipeline::new(simulation, layers::trails::layer(count * ROWS), target, &own)?;
        own.extend(drawing.instances().map(|pieces| ("pieces", pieces)));

        let pass = AgentPass::new(gpu, &shader(plan), ENTRY)?;
        let extending = gpu.guarded(|| simulation.bind(&pass, &own))?;
        let lifetime = (seconds / plan.scene.dt).max(1.0);
        Ok(Self { drawing, extending, clock, count, seconds, lifetime, row: 0, row_steps: None })
    }

    /// Applies a new `dt`, and a new length if `seconds` is given.
    pub fn retime(&mut self, seconds: Option<f32>, dt: f32) {
        self.seconds = seconds.unwrap_or(self.seconds);
        self.lifetime = (self.seconds / dt).max(1.0);
    }

    /// The steps that one piece covers. One row is kept for the piece that still grows.
    fn steps_in_a_piece(&self) -> u64 {
        (self.lifetime / (ROWS - 1) as f32).ceil() as u64
    }

    /// The step at which the growing piece begins: where the last one ended, if that is full.
    fn piece_start(&self, began: u64, written: u64) -> u64 {
        if written - began >= self.steps_in_a_piece() { written } else { began }
    }

    /// The steps until the growing piece is full, or 0 if the trails must be extended now.
    pub fn steps_left_in_piece(&self, now: u64) -> u64 {
        match self.row_steps {
            Some([began, written]) if written <= now => {
                let start = self.piece_start(began, written);
                start.saturating_add(self.steps_in_a_piece()).saturating_sub(now)
            }
            _ => 0,
        }
    }

    /// Brings every trail up to where its agent now is.
    pub fn extend(&mut self, encoder: &mut wgpu::CommandEncoder, simulation: &Simulation) {
        let (now, last_row) = (simulation.steps_done(), self.row);
        let began = match self.row_steps {
            Some([_, written]) if written == now => return,
            Some([began, written]) if written < now && (now - written) as f32 <= self.lifetime => {
                let start = self.piece_start(began, written);
                self.row = (self.row + u32::from(start != began)) % ROWS;
                start
            }
            // No position is recorded from the last `lifetime` steps, so the trails start afresh.
            _ => {
                self.drawing.instances().inspect(|pieces| encoder.clear_buffer(pieces, 0, None));
                now
            }
        };
        self.row_steps = Some([began, now]);

        let clock =
            [now as u32, self.lifetime.to_bits(), self.row * self.count, last_row * self.count];
        let staged = buffer(simulation, bytemuck::cast_slice(&clock), Usage::COPY_SRC);
        encoder.copy_buffer_to_buffer(&staged, 0, &self.clock, 0, None);
        self.extending.record(encoder);
    }
}

pub(super) const ENTRY: &str = "extend_trails";

pub(super) fn shader(plan: &Plan) -> Shader {
    base_shader(plan).with_file("render/extend_trails")
}

/// Each group's first id, number of trails and first trail. Small groups are served first, so that
/// three hawks keep their trails among a million birds.
fn allocate_trails(counts: &[u32]) -> Vec<[u32; 4]> {
    let mut by_size: Vec<usize> = (0..counts.len()).collect();
    by_size.sort_by_key(|&group| counts[group]);
    let (mut groups, mut given) = (vec![[0; 4]; counts.len()], 0);
    for (served, group) in by_size.into_iter().enumerate() {
        let trails = counts[group].min((MAX_TRAILS - given) / (counts.len() - served) as u32);
        groups[group] = [counts[..group].iter().sum(), trails, given, 0];
        given += trails;
    }
    groups
}

#[test]
fn trails_are_bounded_and_small_groups_keep_theirs() {
    assert_eq!(allocate_trails(&[1_000_000, 3]), [[0, 8189, 3, 0], [1_000_000, 3, 0, 0]]);
}
