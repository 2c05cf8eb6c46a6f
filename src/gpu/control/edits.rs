//! Hands a host's edits to the passes that apply them.

use super::passes::{Edit, Pass};
use crate::gpu::{Simulation, runtime::filled};
use crate::{Error, io::Map};
use glam::{Vec2, Vec4};
use wgpu::BufferUsages as Usage;

impl Simulation {
    /// Applies the edits; of two for one id, the later wins. `memory` is that of new agents.
    pub(super) fn edit(
        &mut self,
        pass: Pass,
        edits: &[Edit],
        memory: &[Vec4],
    ) -> Result<(), Error> {
        if edits.is_empty() {
            return Ok(());
        }
        let mut edits = Vec::from_iter(edits.iter().rev().copied());
        edits.sort_by_key(|edit| edit.id);
        edits.dedup_by_key(|edit| edit.id);
        let header = [edits.len() as u32, 0, 0, 0];
        let edits = [bytemuck::bytes_of(&header), bytemuck::cast_slice(&edits)].concat();
        let memory = if memory.is_empty() { &[Vec4::ZERO] } else { memory };
        let (edits, memory) =
            (self.storage_buffer(&edits)?, self.storage_buffer(bytemuck::cast_slice(memory))?);
        self.run(pass, &[("edits", &edits), ("new_memory", &memory)])
    }

    /// Moves agents out of anything solid. With `forget_routes`, they choose their waypoints anew.
    pub(super) fn refit(&mut self, forget_routes: bool) -> Result<(), Error> {
        let mut words = vec![Vec2::new(f32::from(forget_routes), 0.0)];
        for outline in &self.plan.obstacles.outlines {
            let low = outline.iter().copied().fold(Vec2::MAX, Vec2::min);
            let high = outline.iter().copied().fold(Vec2::MIN, Vec2::max);
            words.extend([Vec2::new(outline.len() as f32, 0.0), low, high]);
            words.extend(outline);
        }
        words.push(Vec2::ZERO);
        let outlines = self.storage_buffer(bytemuck::cast_slice(&words))?;
        let cells = match self.control.passes.solid_cells.clone() {
            Some(cells) => cells,
            None => {
                self.storage_buffer(bytemuck::cast_slice(&solid_bits(self.plan.map.as_deref())))?
            }
        };
        self.control.passes.solid_cells = Some(cells.clone());
        self.run(Pass::Refit, &[("outlines", &outlines), ("solid_cells", &cells)])
    }

    fn storage_buffer(&self, bytes: &[u8]) -> Result<wgpu::Buffer, Error> {
        let most = self.gpu.device().limits().max_storage_buffer_binding_size;
        if bytes.len() as u64 > most {
            let cause =
                format!("the change takes {} bytes, and the device binds {most}", bytes.len());
            return Err(Error::Argument(cause));
        }
        self.gpu.guarded(|| filled(&self.gpu, bytes, Usage::STORAGE))
    }

    fn run(&mut self, pass: Pass, own: &[(&str, &wgpu::Buffer)]) -> Result<(), Error> {
        self.control.passes.build(&self.gpu, &self.plan, pass)?;
        let bound = self.gpu.guarded(|| self.bind(&self.control.passes.built[&pass], own))?;
        self.executor.pending.push(move |encoder| bound.record(encoder));
        Ok(())
    }
}

/// The width and height, then a bit for each cell.
fn solid_bits(map: Option<&Map>) -> Vec<u32> {
    let Some(map) = map else { return vec![0; 2] };
    let word = |cells: &[bool]| cells.iter().rfold(0, |bits, &solid| bits << 1 | u32::from(solid));
    [map.width, map.height].into_iter().chain(map.solid.chunks(32).map(word)).collect()
}
