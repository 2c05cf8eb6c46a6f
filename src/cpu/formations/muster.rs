//! Finds each squad's anchor and members.

use super::*;
use crate::random::{random_bits, scramble, stream};

const INDEX_BITS: u32 = 27;

pub(super) fn muster(plan: &Plan, state: &State) -> Vec<Squad> {
    let Some(slot) = plan.seat_slot() else { return Vec::new() };
    let (all, step) = (&plan.formations, state.step.wrapping_add(1));
    let mut squads = Vec::from_iter(all.records.iter().flat_map(|&formation| {
        let stage = all.stage(&formation, step);
        (0..formation.squads).map(move |each| Squad {
            formation,
            stage,
            number: formation.first_squad + each,
            anchor: None,
            applicant: None,
            roster: vec![None; formation.seats as usize],
            frame: Frame::default(),
        })
    }));
    for (index, &agent) in state.agents.iter().enumerate() {
        let member = Member { agent, part: state.memory_of(index)[slot.0 as usize] };
        if let Some(own) = (agent.group as usize).checked_sub(plan.own_groups) {
            let own = &all.records[own];
            squads[(own.first_squad + agent.id - own.first_anchor_id) as usize].anchor =
                Some(member);
        }
        if member.part.x > 0.0 {
            let (squad, seat) = find_seat(plan, member.part.x);
            squads[squad].roster[seat as usize] = Some(member);
        } else if let Some(which) = all.member_of[agent.group as usize] {
            // Another squad and another rank in each step, so that nobody blocks the queue for good.
            let (formation, bits) = (
                &all.records[which as usize],
                random_bits(plan.seed, agent.id, step, stream::SEATING),
            );
            let applicant = &mut squads
                [(formation.first_squad + scramble(bits) % formation.squads) as usize]
                .applicant;
            if applicant.is_none_or(|(rank, _)| bits >> INDEX_BITS < rank) {
                *applicant = Some((bits >> INDEX_BITS, member));
            }
        }
    }
    squads
}

/// The squad and the seat in it that a positive x of the seat slot stands for.
pub(super) fn find_seat(plan: &Plan, part: f32) -> (usize, u32) {
    let (records, number) = (&plan.formations.records, part as u32 - 1);
    let formation =
        &records[records.partition_point(|formation| formation.first_seat <= number) - 1];
    let within = number - formation.first_seat;
    ((formation.first_squad + within / formation.seats) as usize, within % formation.seats)
}
