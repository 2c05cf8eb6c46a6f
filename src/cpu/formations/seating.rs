//! Moves members to better seats. After a change a small squad gets the best assignment. Otherwise
//! one member a step trades with whoever gains the pair most.

use super::*;
use crate::scene::FormationKind;
use crate::scene::plan::assignment::{hungarian, whole_cost};

const MOST_FOR_OPTIMAL: u32 = 16;
const MOST_COST: i64 = 1 << 22;
const NO_SEAT: i64 = 100_000_000;
/// A trade must gain half of a unit of cost, so that near ties do not flicker.
const LEAST_GAIN: i64 = 32;

impl Squad {
    fn seat_cost(&self, plan: &Plan, member: &Member, seat: u32) -> i64 {
        let to_anchor = offset_between(plan, member.position(), self.frame.position);
        let away = to_anchor + self.frame.arm_to(self.offset_of(plan, seat).truncate());
        let cost = plan.formations.cost(&self.formation, seat, member.agent.group, away);
        cost.map_or(NO_SEAT, |cost| whole_cost(cost).min(MOST_COST))
    }

    /// All but a leader.
    fn followers(&self) -> impl Iterator<Item = (u32, &Member)> {
        self.members().filter(|&(seat, _)| seat >= self.formation.led)
    }

    fn assign_optimally(&mut self, plan: &Plan) {
        let (seats, members): (Vec<u32>, Vec<Member>) =
            self.followers().map(|(seat, member)| (seat, *member)).unzip();
        let rows = hungarian(seats.len(), |row, column| {
            self.seat_cost(plan, &members[row], seats[column])
        });
        seats
            .iter()
            .zip(rows)
            .for_each(|(&seat, row)| self.roster[seat as usize] = Some(members[row]));
    }

    fn trade(&mut self, plan: &Plan, own: u32) {
        let Some(me) = self.roster[own as usize].filter(|_| own >= self.formation.led) else {
            return;
        };
        let cost = |member: &Member, seat| self.seat_cost(plan, member, seat);
        let (mut best, mut best_gain) = (own, LEAST_GAIN);
        for (seat, other) in self.followers() {
            let gain = cost(&me, own) + cost(other, seat) - cost(&me, seat) - cost(other, own);
            if gain > best_gain {
                (best, best_gain) = (seat, gain);
            }
        }
        self.roster.swap(own as usize, best as usize);
    }

    pub(super) fn reseat(&mut self, plan: &Plan, step: u32) {
        if !self.formation.rescales() || self.formation.is(FormationKind::Emergent) {
            return;
        }
        if self.frame.changed && self.frame.count <= MOST_FOR_OPTIMAL {
            self.assign_optimally(plan);
        } else if let Some(straggler) = self.frame.straggler {
            // The straggler may simply be slow, so every other step it is somebody else's turn.
            self.trade(
                plan,
                if step.is_multiple_of(2) { step / 2 % self.frame.count } else { straggler },
            );
        }
    }
}
