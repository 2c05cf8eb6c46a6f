//! Finds each squad's anchor and members.

use super::*;
use crate::compile::AgentField;
use crate::random::{random_bits, scramble, stream};

const INDEX_BITS: u32 = 27;
/// Seconds for which a squad waits for a member that is out of sight, or gets nowhere.
const PATIENCE: f32 = 20.0;

fn is_given_up(plan: &Plan, memory: &[Vec4]) -> bool {
    let read = |field| plan.memory.find(field).map_or(Vec4::ZERO, |field| memory[field.index()]);
    read(AgentField::Detour).w.max(read(AgentField::Progress).y) >= PATIENCE
}

pub(super) fn gather(plan: &Plan, state: &State) -> Vec<Squad> {
    let Some(field) = plan.memory.find(AgentField::Formation) else { return Vec::new() };
    let (all, step) = (&plan.formations, state.step.wrapping_add(1));
    let mut squads = Vec::from_iter(all.records.iter().flat_map(|&formation| {
        let play = all.play(&formation, step);
        (0..formation.squads).map(move |each| Squad {
            formation,
            play,
            number: formation.first_squad + each,
            anchor: None,
            candidate: None,
            slot_holders: vec![None; formation.slots as usize],
            frame: Frame::default(),
        })
    }));
    for (index, &agent) in state.agents.iter().enumerate() {
        let memory = state.memory_of(index);
        let member =
            Member { agent, field: memory[field.index()], is_given_up: is_given_up(plan, memory) };
        if let Some(own) = (agent.group as usize).checked_sub(plan.census.own_groups) {
            let own = &all.records[own];
            squads[(own.first_squad + agent.id - own.first_anchor_id) as usize].anchor =
                Some(member);
        }
        if member.field.x > 0.0 {
            let (squad, slot) = find_slot(plan, member.field.x);
            squads[squad].slot_holders[slot as usize] = Some(member);
        } else if let Some(which) = all.member_of[agent.group as usize] {
            // The squad and the rank are drawn anew in each step, so that an agent that fits no
            // slot does not keep the others out for good.
            let (formation, bits) = (
                &all.records[which as usize],
                random_bits(plan.seed, agent.id, step, stream::ASSIGNMENT),
            );
            let candidate = &mut squads
                [(formation.first_squad + scramble(bits) % formation.squads) as usize]
                .candidate;
            if candidate.is_none_or(|(rank, _)| bits >> INDEX_BITS < rank) {
                *candidate = Some((bits >> INDEX_BITS, member));
            }
        }
    }
    squads
}

/// The squad, and the slot in it, that a positive x of the formation field names.
pub(super) fn find_slot(plan: &Plan, membership: f32) -> (usize, u32) {
    let (records, number) = (&plan.formations.records, membership as u32 - 1);
    let formation =
        &records[records.partition_point(|formation| formation.first_slot <= number) - 1];
    let within = number - formation.first_slot;
    ((formation.first_squad + within / formation.slots) as usize, within % formation.slots)
}
