//! What targets need, worked out once a step: tracked agents, centres and trees.

mod centres;
mod members;

pub(crate) use members::Members;

use super::shared::*;
use crate::agent::{Agent, State};
use crate::compile::Plan;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Landmark {
    pub position: Vec3,
    pub velocity: Vec3,
    pub orientation: f32,
}

impl From<&Agent> for Landmark {
    fn from(agent: &Agent) -> Self {
        let (position, velocity) = (agent.position.into(), agent.velocity.into());
        Self { position, velocity, orientation: agent.orientation }
    }
}

#[derive(Default)]
pub(crate) struct Survey {
    pub tracked: Vec<Option<Landmark>>,
    /// By group; `None` where no target needs a centre or a tree.
    pub centers: Vec<Option<Landmark>>,
    pub trees: Vec<Option<Members>>,
}

impl Survey {
    pub fn new(plan: &Plan, state: &State) -> Self {
        let track = |&id| state.agents.iter().find(|agent| agent.id == id).map(Landmark::from);
        let of =
            |group: u32| Vec::from_iter(state.agents.iter().filter(|a| a.group == group).copied());
        let groups = || plan.targets.groups.iter().zip(0..);
        Self {
            tracked: plan.targets.tracked.iter().map(track).collect(),
            centers: groups()
                .map(|(wanted, group)| {
                    wanted.surveyed.then(|| centres::center(plan, &of(group)))?
                })
                .collect(),
            trees: groups()
                .map(|(wanted, group)| Some(Members::new(plan, wanted.tree?.depth, of(group))))
                .collect(),
        }
    }
}
