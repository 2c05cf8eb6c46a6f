//! The passes of `shaders/control`. Agents move about in their buffers, so each looks for its own id
//! among the edits.

use super::backlog::filled;
use crate::formats::Map;
use crate::gpu::{Simulation, binding::AgentPass, shader::Shader, stages};
use crate::scene::plan::Plan;
use crate::{Agent, Error, Gpu};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};
use std::collections::HashMap;
use wgpu::BufferUsages as Usage;

/// Twin of the struct in `shaders/control/edits.wgsl`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Edit {
    pub position: Vec3,
    pub id: u32,
    pub velocity: Vec3,
    pub group: u32,
    pub height: Vec4,
    pub orientation: f32,
    pub rotation: f32,
    pub padding: [u32; 2],
}

impl Edit {
    pub fn place(id: u32, position: Vec3) -> Self {
        Self { id, position, ..Self::default() }
    }

    pub fn of(agent: &Agent) -> Self {
        let &Agent { id, group, position, velocity, orientation, rotation } = agent;
        let velocity = velocity.into();
        Self { group, velocity, orientation, rotation, ..Self::place(id, position.into()) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pass {
    SetAgents,
    SetGoals,
    /// An edit's id is that of a group.
    SetGroupGoals,
    Spawn,
    Remove,
    Refit,
}

impl Pass {
    fn entry(self) -> &'static str {
        match self {
            Self::SetAgents => "set_agents",
            Self::SetGoals => "set_goals",
            Self::SetGroupGoals => "set_group_goals",
            Self::Spawn => "spawn",
            Self::Remove => "remove",
            Self::Refit => "refit",
        }
    }

    fn shader(self, plan: &Plan) -> Shader {
        let forget = plan.route_requests.iter().map(|request| {
            let (group, slot) = (request.group, request.slot.0);
            format!("if me.group == {group}u {{ forget_route(me, {slot}u); }}\n")
        });
        let text = format!("fn forget_routes(me: Me) {{\n{}}}\n", forget.collect::<String>());
        let file = if self == Self::Refit { "control/refit" } else { "control/edits" };
        stages::base_shader(plan).with_file(file).with_text("generated", text)
    }
}

#[cfg(test)]
pub(crate) fn shaders(plan: &Plan) -> Vec<Shader> {
    [Pass::Spawn, Pass::Refit].map(|pass| pass.shader(plan)).into()
}

/// The passes that have been built. One that only the host's edits need is built at its first use.
#[derive(Debug, Default)]
pub(super) struct Passes {
    built: HashMap<Pass, AgentPass>,
    /// What `refit` reads of the map, which no update changes.
    solid_cells: Option<wgpu::Buffer>,
}

impl Passes {
    /// Builds those that a change of numbers can need.
    pub fn new(gpu: &Gpu, plan: &Plan) -> Result<Self, Error> {
        let mut passes = Self::default();
        if !plan.obstacles.is_empty() {
            passes.build(gpu, plan, Pass::Refit)?;
        }
        if (0..plan.groups.len()).any(|group| plan.shared_goal(group).is_some()) {
            passes.build(gpu, plan, Pass::SetGroupGoals)?;
        }
        Ok(passes)
    }

    fn build(&mut self, gpu: &Gpu, plan: &Plan, pass: Pass) -> Result<(), Error> {
        if let std::collections::hash_map::Entry::Vacant(place) = self.built.entry(pass) {
            place.insert(AgentPass::new(gpu, &pass.shader(plan), pass.entry())?);
        }
        Ok(())
    }
}

impl Simulation {
    /// Applies the edits; of two for one id, the later. `memory` is that of new agents.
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
        let (edits, memory) = (self.stored(&edits)?, self.stored(bytemuck::cast_slice(memory))?);
        self.run(pass, &[("edits", &edits), ("new_memory", &memory)])
    }

    /// Frees the agents that something solid now covers, and has them look at their routes anew.
    pub(super) fn refit(&mut self, forget_routes: bool) -> Result<(), Error> {
        let mut words = vec![Vec2::new(f32::from(forget_routes), 0.0)];
        for outline in &self.plan.obstacles.outlines {
            let low = outline.iter().copied().fold(Vec2::MAX, Vec2::min);
            let high = outline.iter().copied().fold(Vec2::MIN, Vec2::max);
            words.extend([Vec2::new(outline.len() as f32, 0.0), low, high]);
            words.extend(outline);
        }
        words.push(Vec2::ZERO);
        let outlines = self.stored(bytemuck::cast_slice(&words))?;
        let cells = match self.control.passes.solid_cells.clone() {
            Some(cells) => cells,
            None => self.stored(bytemuck::cast_slice(&solid_bits(self.plan.map.as_deref())))?,
        };
        self.control.passes.solid_cells = Some(cells.clone());
        self.run(Pass::Refit, &[("outlines", &outlines), ("solid_cells", &cells)])
    }

    fn stored(&self, bytes: &[u8]) -> Result<wgpu::Buffer, Error> {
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
        let bound = self.gpu.guarded(|| self.control.passes.built[&pass].bind(self, own))?;
        self.machine.backlog.push(move |encoder| bound.record(encoder));
        Ok(())
    }
}

/// The width and height, then a bit for each cell.
fn solid_bits(map: Option<&Map>) -> Vec<u32> {
    let Some(map) = map else { return vec![0; 2] };
    let word = |cells: &[bool]| cells.iter().rfold(0, |bits, &solid| bits << 1 | u32::from(solid));
    [map.width, map.height].into_iter().chain(map.solid.chunks(32).map(word)).collect()
}
