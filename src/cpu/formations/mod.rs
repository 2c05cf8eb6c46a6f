//! Formations in one step. `shaders/formations/tables.wgsl` says what the formation field holds.

mod assignment;
mod carry;
mod detour;
mod gather;
mod outline;
mod slots;
mod squads;

pub(super) use carry::carry;

use super::shared::*;
use crate::agent::{Agent, State};
use crate::compile::formations::{FormationRecord, PlayState};
use crate::compile::{AgentField, Plan};
use rayon::prelude::*;
use std::collections::HashMap;

/// An agent with its formation field.
#[derive(Clone, Copy)]
struct Member {
    agent: Agent,
    field: Vec4,
    /// Whether its squad no longer waits for it.
    is_given_up: bool,
}

impl Member {
    fn position(&self) -> Vec3 {
        self.agent.position.into()
    }
}

/// Where a squad is in this step.
#[derive(Clone, Copy, Default)]
struct Frame {
    position: Vec3,
    /// The number of slots that the pattern is laid out for.
    count: u32,
    velocity: Vec3,
    /// The angle that the pattern faces; under overwatch, how many bounds are done.
    facing: f32,
    /// The offset in the pattern that lies at the anchor.
    drift: Vec3,
    rotation: f32,
    /// How far the furthest filled slot is from the anchor.
    extent: f32,
    /// Whether the squad's members or its pattern have just changed.
    changed: bool,
    /// The slot of the member that lags most, if it lags by more than `STRAGGLER_LAG` spacings.
    straggler: Option<u32>,
    /// The fraction of its speed that the anchor keeps.
    pace: f32,
}

impl Frame {
    /// The offset from the anchor to a slot. The drift is subtracted before the rotation, or a
    /// lopsided pattern would creep.
    fn anchor_to_slot(&self, offset: Vec3) -> Vec3 {
        let (offset, forward) = (offset - self.drift, heading(self.facing));
        forward * offset.x + Vec3::Z.cross(forward) * offset.y + Vec3::Z * offset.z
    }
}

struct Squad {
    formation: FormationRecord,
    play: PlayState,
    number: u32,
    anchor: Option<Member>,
    /// The agent with no slot that the squad considers next, and its hashed rank.
    candidate: Option<(u32, Member)>,
    /// Whether another squad is known to have a slot for that agent.
    has_room_elsewhere: bool,
    slot_holders: Vec<Option<Member>>,
    frame: Frame,
}

impl Squad {
    fn first_slot(&self) -> u32 {
        self.formation.first_slot
            + (self.number - self.formation.first_squad) * self.formation.slots
    }

    fn members(&self) -> impl Iterator<Item = (u32, &Member)> {
        (0..).zip(&self.slot_holders).filter_map(|(slot, member)| Some((slot, member.as_ref()?)))
    }

    fn offset_of(&self, plan: &Plan, slot: u32) -> Vec4 {
        plan.formations.slot_offset(&self.play, slot, self.frame.count)
    }
}

#[derive(Default)]
pub(crate) struct Squads {
    squads: Vec<Squad>,
    /// By id, the new x of each formation field whose x this step changes.
    moved: HashMap<u32, f32>,
}

impl Squads {
    pub fn new(plan: &Plan, state: &State) -> Self {
        let (mut squads, step) = (gather::gather(plan, state), state.step.wrapping_add(1));
        let moved = squads.par_iter_mut().flat_map_iter(|squad| {
            let left_over = squad.update_squad(plan);
            squad.reassign_slots(plan, step);
            let memberships = squad
                .members()
                .map(|(slot, member)| (member, (squad.first_slot() + slot + 1) as f32));
            let moved = memberships
                .filter(|(member, new)| member.field.x != *new)
                .map(|(member, new)| (member.agent.id, new));
            Vec::from_iter(moved.chain(left_over.map(|id| (id, -((squad.number + 1) as f32)))))
        });
        Self { moved: moved.collect(), squads }
    }

    pub(super) fn position_of(&self, squad: u32) -> Vec3 {
        self.squads[squad as usize].frame.position
    }

    /// Writes what this step decided into an agent's formation field.
    pub(super) fn write_formation_field(
        &self,
        context: &StepContext,
        agent: &Agent,
        memory: &mut [Vec4],
    ) {
        let Some(field) = context.plan.memory.find(AgentField::Formation) else { return };
        let stored = &mut memory[field.index()];
        let membership = self.moved.get(&agent.id).copied().unwrap_or(stored.x);
        if membership < 0.0 && (stored.x == 0.0 || context.state.step == 0) {
            context.raise(crate::EventKind::LeftOver, agent.id, agent.position.into());
        }
        stored.x = membership;
        if let Some(own) = (agent.group as usize).checked_sub(context.plan.census.own_groups) {
            let own = &context.plan.formations.records[own];
            let frame =
                &self.squads[(own.first_squad + agent.id - own.first_anchor_id) as usize].frame;
            (stored.z, stored.w) = (frame.facing, 1.0 - frame.pace);
        }
    }

    /// Writes only the x of the formation field, and raises no event. For a copy of the memory.
    pub(super) fn write_membership(&self, plan: &Plan, id: u32, memory: &mut [Vec4]) {
        if let (Some(field), Some(&membership)) =
            (plan.memory.find(AgentField::Formation), self.moved.get(&id))
        {
            memory[field.index()].x = membership;
        }
    }
}
