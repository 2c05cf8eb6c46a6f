//! Hands a host's changes to the passes and buffers that carry them out.

use super::passes::Pass;
use crate::Error;
use crate::compile::Plan;
use crate::compile::control::{Controlled, Edit, EditKind, HostState};
use crate::gpu::passes::common::buffers::{MARKERS, marker_places};
use crate::gpu::passes::refit::{outline_words, solid_bits};
use crate::gpu::passes::{self, population::SOURCES};
use crate::gpu::runtime::{Program, filled};
use crate::gpu::{Simulation, capacity::check_fit};
use glam::Vec4;
use wgpu::BufferUsages as Usage;

impl Controlled for Simulation {
    type Prepared = Program;

    fn plan(&self) -> &Plan {
        &self.plan
    }

    fn host(&self) -> &HostState {
        &self.control.host
    }

    fn host_mut(&mut self) -> &mut HostState {
        &mut self.control.host
    }

    fn step_number(&self) -> u32 {
        self.steps_done as u32
    }

    fn change_plan(&mut self, change: impl FnOnce(&mut Plan)) -> Result<(), Error> {
        let sources = self.plan.population.sources.clone();
        change(&mut self.plan);
        let places = marker_places(&self.plan);
        self.gpu.guarded(|| {
            if sources != self.plan.population.sources {
                self.executor.rewrite(&self.gpu, SOURCES, &self.plan.population.sources);
            }
            if !places.is_empty() {
                self.executor.rewrite(&self.gpu, MARKERS, &places);
            }
        })
    }

    fn prepare(plan: &Plan) -> Program {
        passes::build(plan)
    }

    fn switch_to(&mut self, plan: Plan, program: Program) -> Result<bool, Error> {
        check_fit(&self.gpu, &plan, &program)?;
        self.control.revision += 1;
        let old = std::mem::replace(&mut self.plan, plan);
        self.gpu.clone().guarded(|| {
            self.executor.revise(&self.gpu, program);
            old.routes.is_some_and(|old| self.update_route_fields(&old))
        })
    }

    fn apply(&mut self, kind: EditKind, edits: &[Edit], memory: &[Vec4]) -> Result<(), Error> {
        let header = [edits.len() as u32, 0, 0, 0];
        let edits = [bytemuck::bytes_of(&header), bytemuck::cast_slice(edits)].concat();
        let memory = if memory.is_empty() { &[Vec4::ZERO] } else { memory };
        let (edits, memory) =
            (self.storage_buffer(&edits)?, self.storage_buffer(bytemuck::cast_slice(memory))?);
        self.run(Pass::Edit(kind), &[("edits", &edits), ("new_memory", &memory)])
    }

    fn refit(&mut self, forget_routes: bool) -> Result<(), Error> {
        let words = outline_words(&self.plan.obstacles, forget_routes);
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
}

impl Simulation {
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
