//! A change to one agent.

use super::Controlled;
use crate::{Agent, Error};
use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum EditKind {
    SetAgents,
    SetGoals,
    /// An edit's id is that of a group.
    SetGroupGoals,
    /// An edit has the attribute's index in place of a group, and its value in place of x.
    SetAttribute,
    Spawn,
    Remove,
}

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

/// Applies the edits; of two for one id, the later wins. `memory` is that of new agents.
pub(super) fn edit(
    simulation: &mut impl Controlled,
    kind: EditKind,
    mut edits: Vec<Edit>,
    memory: &[Vec4],
) -> Result<(), Error> {
    edits.reverse();
    edits.sort_by_key(|edit| edit.id);
    edits.dedup_by_key(|edit| edit.id);
    if edits.is_empty() { Ok(()) } else { simulation.apply(kind, &edits, memory) }
}
