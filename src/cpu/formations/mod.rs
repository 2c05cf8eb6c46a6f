//! Formations in one step. `shaders/formations/tables.wgsl` says what the seat slot holds.

mod carry;
mod muster;
mod seating;
mod slots;
mod squads;

pub(super) use carry::carry;

use super::shared::*;
use crate::agent::{Agent, State};
use crate::scene::plan::{FormationRecord, Plan, Stage};
use rayon::prelude::*;
use std::collections::HashMap;

/// An agent with its seat slot.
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
    /// The seats that the pattern is laid out for.
    count: u32,
    velocity: Vec3,
    /// Under overwatch, how many bounds are done.
    facing: f32,
    /// The mean of the filled seats' offsets.
    drift: Vec3,
    rotation: f32,
    /// How far the furthest filled seat is from the anchor.
    extent: f32,
    /// Whether its members or its pattern have just changed.
    changed: bool,
    /// The seat of the member that lags most, if any lags by enough to be worth moving.
    straggler: Option<u32>,
    /// The share of its speed that the anchor keeps.
    pace: f32,
}

impl Frame {
    /// From the anchor to a seat. Drift comes off before turning, or a lopsided pattern would creep.
    fn arm_to(&self, offset: Vec3) -> Vec3 {
        let (offset, forward) = (offset - self.drift, heading(self.facing));
        forward * offset.x + Vec3::Z.cross(forward) * offset.y + Vec3::Z * offset.z
    }
}

struct Squad {
    formation: FormationRecord,
    stage: Stage,
    number: u32,
    anchor: Option<Member>,
    /// One of the agents that want a seat, with its rank among them.
    applicant: Option<(u32, Member)>,
    roster: Vec<Option<Member>>,
    frame: Frame,
}

impl Squad {
    fn first_seat(&self) -> u32 {
        self.formation.first_seat
            + (self.number - self.formation.first_squad) * self.formation.seats
    }

    fn members(&self) -> impl Iterator<Item = (u32, &Member)> {
        (0..).zip(&self.roster).filter_map(|(seat, member)| Some((seat, member.as_ref()?)))
    }

    fn offset_of(&self, plan: &Plan, seat: u32) -> Vec4 {
        plan.formations.seat_offset(&self.stage, seat, self.frame.count)
    }
}

#[derive(Default)]
pub(crate) struct Squads {
    squads: Vec<Squad>,
    /// By id, the x of the seat slots that this step changes.
    moved: HashMap<u32, f32>,
}

impl Squads {
    pub fn new(plan: &Plan, state: &State) -> Self {
        let (mut squads, step) = (muster::muster(plan, state), state.step.wrapping_add(1));
        let moved = squads.par_iter_mut().flat_map_iter(|squad| {
            let turned_away = squad.lead(plan);
            squad.reseat(plan, step);
            let parts = squad
                .members()
                .map(|(seat, member)| (member, (squad.first_seat() + seat + 1) as f32));
            let moved = parts
                .filter(|(member, part)| member.part.x != *part)
                .map(|(member, part)| (member.agent.id, part));
            Vec::from_iter(moved.chain(turned_away.map(|id| (id, -((squad.number + 1) as f32)))))
        });
        Self { moved: moved.collect(), squads }
    }

    /// Writes what this step decided into an agent's seat slot.
    pub(super) fn brief(&self, moment: &Moment, agent: &Agent, memory: &mut [Vec4]) {
        let Some(slot) = moment.plan.seat_slot() else { return };
        let part = &mut memory[slot.0 as usize];
        let seat = self.moved.get(&agent.id).copied().unwrap_or(part.x);
        if seat < 0.0 && (part.x == 0.0 || moment.state.step == 0) {
            moment.raise(crate::EventKind::LeftOver, agent.id, agent.position.into());
        }
        part.x = seat;
        if let Some(own) = (agent.group as usize).checked_sub(moment.plan.own_groups) {
            let own = &moment.plan.formations.records[own];
            let frame =
                &self.squads[(own.first_squad + agent.id - own.first_anchor_id) as usize].frame;
            (part.z, part.w) = (frame.facing, 1.0 - frame.pace);
        }
    }

    /// Only the seat, for a copy of the memory: it raises no event.
    pub(super) fn tell_seat(&self, plan: &Plan, id: u32, memory: &mut [Vec4]) {
        if let (Some(slot), Some(&seat)) = (plan.seat_slot(), self.moved.get(&id)) {
            memory[slot.0 as usize].x = seat;
        }
    }
}
