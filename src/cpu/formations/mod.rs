//! Formations in one step. `shaders/formations/tables.wgsl` says what the formation field holds.

mod assignment;
mod carry;
mod gather;
mod slots;
mod squads;

pub(super) use carry::carry;

use super::shared::*;
use crate::agent::{Agent, State};
use crate::compile::AgentField;
use crate::compile::Plan;
use crate::compile::formations::{FormationRecord, PlayState};
use rayon::prelude::*;
use std::collections::HashMap;

/// An agent with its formation field.
#[derive(Clone, Copy)]
struct Member {
    agent: Agent,
    part: Vec4,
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
    /// The slots that the pattern is laid out for.
    count: u32,
    velocity: Vec3,
    /// Under overwatch, how many bounds are done.
    facing: f32,
    /// The mean of the filled slots' offsets.
    drift: Vec3,
    rotation: f32,
    /// How far the furthest filled slot is from the anchor.
    extent: f32,
    /// Whether its members or its pattern have just changed.
    changed: bool,
    /// The slot of the member that lags most, if any lags by enough to be worth moving.
    straggler: Option<u32>,
    /// The share of its speed that the anchor keeps.
    pace: f32,
}

impl Frame {
    /// From the anchor to a slot. Drift comes off before turning, or a lopsided pattern would creep.
    fn arm_to(&self, offset: Vec3) -> Vec3 {
        let (offset, forward) = (offset - self.drift, heading(self.facing));
        forward * offset.x + Vec3::Z.cross(forward) * offset.y + Vec3::Z * offset.z
    }
}

struct Squad {
    formation: FormationRecord,
    play: PlayState,
    number: u32,
    anchor: Option<Member>,
    /// One of the agents that want a slot, with its rank among them.
    applicant: Option<(u32, Member)>,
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
    /// By id, the x of the formation fields that this step changes.
    moved: HashMap<u32, f32>,
}

impl Squads {
    pub fn new(plan: &Plan, state: &State) -> Self {
        let (mut squads, step) = (gather::gather(plan, state), state.step.wrapping_add(1));
        let moved = squads.par_iter_mut().flat_map_iter(|squad| {
            let turned_away = squad.lead(plan);
            squad.reassign_slots(plan, step);
            let parts = squad
                .members()
                .map(|(slot, member)| (member, (squad.first_slot() + slot + 1) as f32));
            let moved = parts
                .filter(|(member, part)| member.part.x != *part)
                .map(|(member, part)| (member.agent.id, part));
            Vec::from_iter(moved.chain(turned_away.map(|id| (id, -((squad.number + 1) as f32)))))
        });
        Self { moved: moved.collect(), squads }
    }

    /// Writes what this step decided into an agent's formation field.
    pub(super) fn brief(&self, context: &StepContext, agent: &Agent, memory: &mut [Vec4]) {
        let Some(field) = context.plan.memory.find(AgentField::Formation) else { return };
        let part = &mut memory[field.index()];
        let slot = self.moved.get(&agent.id).copied().unwrap_or(part.x);
        if slot < 0.0 && (part.x == 0.0 || context.state.step == 0) {
            context.raise(crate::EventKind::LeftOver, agent.id, agent.position.into());
        }
        part.x = slot;
        if let Some(own) = (agent.group as usize).checked_sub(context.plan.census.own_groups) {
            let own = &context.plan.formations.records[own];
            let frame =
                &self.squads[(own.first_squad + agent.id - own.first_anchor_id) as usize].frame;
            (part.z, part.w) = (frame.facing, 1.0 - frame.pace);
        }
    }

    /// Only the slot, for a copy of the memory: it raises no event.
    pub(super) fn tell_slot(&self, plan: &Plan, id: u32, memory: &mut [Vec4]) {
        if let (Some(field), Some(&slot)) =
            (plan.memory.find(AgentField::Formation), self.moved.get(&id))
        {
            memory[field.index()].x = slot;
        }
    }
}
