//! The passes of `shaders/control`. The sort reorders agents in their buffers, so each agent looks
//! for its own id among the edits.

use crate::compile::control::EditKind::{self, *};
use crate::compile::{AgentField, Plan};
use crate::gpu::codegen::{Shader, base_shader};
use crate::gpu::listing::Listed;
use crate::gpu::runtime::AgentPass;
use crate::{Error, Gpu};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pass {
    Edit(EditKind),
    Refit,
}

impl Pass {
    fn entry(self) -> &'static str {
        match self {
            Self::Edit(SetAgents) => "set_agents",
            Self::Edit(SetGoals) => "set_goals",
            Self::Edit(SetGroupGoals) => "set_group_goals",
            Self::Edit(SetAttribute) => "set_attribute",
            Self::Edit(Spawn) => "spawn",
            Self::Edit(Remove) => "remove",
            Self::Refit => "refit",
        }
    }

    fn applies_to(self, plan: &Plan) -> bool {
        match self {
            Self::Edit(SetAgents) => true,
            Self::Edit(SetGoals) => plan.memory.has(AgentField::Goal),
            Self::Edit(SetGroupGoals) => {
                (0..plan.groups.len()).any(|it| plan.shared_goal(it).is_some())
            }
            Self::Edit(SetAttribute) => plan.memory.attributes > 0,
            Self::Edit(Spawn | Remove) => plan.population.is_changing(),
            Self::Refit => plan.has_detours(),
        }
    }

    fn shader(self, plan: &Plan) -> Shader {
        let forget = plan.route_requests.iter().map(|request| {
            let (group, field) = (request.group, request.progress_field.0);
            format!("if me.group == {group}u {{ forget_route(me, {field}u); }}\n")
        });
        let text = format!("fn forget_routes(me: Me) {{\n{}}}\n", forget.collect::<String>());
        let file = if self == Self::Refit { "control/refit" } else { "control/edits" };
        base_shader(plan).with_file(file).with_text("generated", text)
    }
}

/// The shaders of all passes that a live change to this plan can need.
pub(crate) fn shaders(plan: &Plan) -> Vec<Listed> {
    let edits = [SetAgents, SetGoals, SetGroupGoals, SetAttribute, Spawn, Remove].map(Pass::Edit);
    let listed = |passes: &[Pass]| {
        let passes = Vec::from_iter(passes.iter().filter(|pass| pass.applies_to(plan)));
        let entries = passes.iter().map(|pass| pass.entry()).collect();
        Some(Listed::compute(passes.first()?.shader(plan), entries))
    };
    [&edits[..], &[Pass::Refit]].into_iter().filter_map(listed).collect()
}

/// The passes that have been built. A pass that only the host's edits need is built at first use.
#[derive(Debug, Default)]
pub(super) struct Passes {
    pub built: HashMap<Pass, AgentPass>,
    /// The map's solid cells, for `refit`. No update changes the map.
    pub solid_cells: Option<wgpu::Buffer>,
}

impl Passes {
    /// Builds the passes that `Simulation::update` can need, since it must build no pipeline.
    pub fn new(gpu: &Gpu, plan: &Plan) -> Result<Self, Error> {
        let mut passes = Self::default();
        for pass in [Pass::Refit, Pass::Edit(SetGroupGoals)] {
            if pass.applies_to(plan) {
                passes.build(gpu, plan, pass)?;
            }
        }
        Ok(passes)
    }

    pub fn build(&mut self, gpu: &Gpu, plan: &Plan, pass: Pass) -> Result<(), Error> {
        if let std::collections::hash_map::Entry::Vacant(place) = self.built.entry(pass) {
            place.insert(AgentPass::new(gpu, &pass.shader(plan), pass.entry())?);
        }
        Ok(())
    }
}
