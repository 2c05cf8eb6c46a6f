//! Moves members to better slots. After a change a small squad gets the optimal assignment.
//! Otherwise one member a step makes the swap that lowers the total cost most.

use super::*;
use crate::geometry::assignment::{hungarian, integer_cost};
use crate::scene::FormationKind;

const MAX_FOR_OPTIMAL: u32 = 16;
const MAX_COST: i64 = 1 << 22;
const FORBIDDEN_COST: i64 = 100_000_000;
/// A swap must save more than half a unit of cost, so that near ties do not flicker.
const MIN_GAIN: i64 = 32;

impl Squad {
    fn slot_cost(&self, plan: &Plan, member: &Member, slot: u32) -> i64 {
        let to_anchor = plan.space.offset_between(member.position(), self.frame.position);
        let away = to_anchor + self.frame.anchor_to_slot(self.offset_of(plan, slot).truncate());
        let cost = plan.formations.cost(&self.formation, slot, member.agent.group, away);
        cost.map_or(FORBIDDEN_COST, |cost| integer_cost(cost).min(MAX_COST))
    }

    /// The members other than the leader.
    fn followers(&self) -> impl Iterator<Item = (u32, &Member)> {
        self.members().filter(|&(slot, _)| slot >= self.formation.led)
    }

    fn assign_optimally(&mut self, plan: &Plan) {
        let (slots, members): (Vec<u32>, Vec<Member>) =
            self.followers().map(|(slot, member)| (slot, *member)).unzip();
        let rows = hungarian(slots.len(), |row, column| {
            self.slot_cost(plan, &members[row], slots[column])
        });
        slots
            .iter()
            .zip(rows)
            .for_each(|(&slot, row)| self.slot_holders[slot as usize] = Some(members[row]));
    }

    fn swap_with_best(&mut self, plan: &Plan, own: u32) {
        let Some(me) = self.slot_holders[own as usize].filter(|_| own >= self.formation.led) else {
            return;
        };
        let cost = |member: &Member, slot| self.slot_cost(plan, member, slot);
        let (mut best, mut best_gain) = (own, MIN_GAIN);
        for (slot, other) in self.followers() {
            let gain = cost(&me, own) + cost(other, slot) - cost(&me, slot) - cost(other, own);
            if gain > best_gain {
                (best, best_gain) = (slot, gain);
            }
        }
        self.slot_holders.swap(own as usize, best as usize);
    }

    pub(super) fn reassign_slots(&mut self, plan: &Plan, step: u32) {
        if !self.formation.rescales() || self.formation.is(FormationKind::Emergent) {
            return;
        }
        if self.frame.changed && self.frame.count <= MAX_FOR_OPTIMAL {
            self.assign_optimally(plan);
        } else if let Some(straggler) = self.frame.straggler {
            // The straggler may simply be slow, so every other step tries the slots in rotation
            // instead.
            self.swap_with_best(
                plan,
                if step.is_multiple_of(2) { step / 2 % self.frame.count } else { straggler },
            );
        }
    }
}
