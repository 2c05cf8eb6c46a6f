//! The fields of goals that move: markers, agents, groups and the anchors of squads.

use super::{Ends, Field, Moving, Routes, Traveller};
use crate::compile::Plan;
use crate::scene::reading::Diagnostic;

/// A shader holds a set of moving goals in one word.
pub(super) const MAX_MOVING: usize = 32;

impl Routes {
    /// How many fields can be under way in the routes stage.
    pub fn jobs(&self) -> u32 {
        self.moving.len() as u32 + self.congestion.map_or(0, |refresh| refresh.turn)
    }

    /// A bit for each moving goal that is a group.
    pub fn group_goals(&self) -> u32 {
        self.moving
            .iter()
            .rfold(0, |bits, it| bits << 1 | u32::from(matches!(it, Moving::Group(_))))
    }

    /// A bit for each moving goal whose agents settle for the nearest place.
    pub fn nearest_goals(&self) -> u32 {
        let fields = self.fields[..self.moving.len()].iter();
        fields.rfold(0, |bits, field| bits << 1 | u32::from(field.traveller.or_nearest))
    }

    pub fn routed_squads(&self) -> usize {
        self.moving.iter().filter(|goal| matches!(goal, Moving::Squad(_))).count()
    }

    /// Starts the list of fields afresh, with those of the targets that move.
    pub(super) fn assign_moving(&mut self, plan: &Plan) -> Result<(), Diagnostic> {
        (self.moving, self.fields) = Default::default();
        for (index, request, traveller) in self.each_variant(plan) {
            if let (Ends::Moving(goal), 1..) = (&request.ends, self.grid.nodes) {
                self.table[index][0] = self.moving_field(*goal, self.among(traveller, 0));
            }
        }
        if self.moving.len() > MAX_MOVING {
            let cause = format!("routes lead to at most {MAX_MOVING} moving goals");
            return Err(Diagnostic::new(cause));
        }
        Ok(())
    }

    /// Adds fields for at most `most` squads. Returns, by variant, the row that
    /// `shaders/routes/slot.wgsl` reads.
    pub(super) fn assign_squads(&mut self, plan: &Plan, most: usize) -> Vec<[u32; 4]> {
        let most_fields = MAX_MOVING.min(self.moving.len() + most);
        let mut rows = vec![[0, 1, 0, 0]; self.variants.travellers.len()];
        for (index, request, traveller) in self.each_variant(plan) {
            let formation = plan.formations.member_of[request.group];
            let (Ends::Squads, Some(formation)) = (&request.ends, formation) else { continue };
            let formation = &plan.formations.records[formation as usize];
            // Under overwatch the slots are places of cover, to which the anchor is no guide.
            if self.grid.nodes == 0 || formation.overwatch != 0 {
                continue;
            }
            let traveller = self.among(traveller, 0);
            let mut routed = 0;
            for squad in (formation.first_squad..).take(formation.squads as usize) {
                let goal = Moving::Squad(squad);
                if self.find_moving(goal, traveller).is_none() && self.moving.len() >= most_fields {
                    break;
                }
                self.table[index][0] = self.moving_field(goal, traveller) - routed;
                routed += 1;
            }
            rows[index] = [formation.first_slot, formation.slots, formation.first_squad, routed];
        }
        rows
    }

    fn find_moving(&self, goal: Moving, traveller: Traveller) -> Option<usize> {
        let mut known = self.moving.iter().zip(&self.fields);
        known.position(|(other, field)| *other == goal && field.traveller == traveller)
    }

    fn moving_field(&mut self, goal: Moving, traveller: Traveller) -> u32 {
        self.find_moving(goal, traveller).unwrap_or_else(|| {
            self.moving.push(goal);
            self.fields.push(Field::new(traveller, Vec::new()));
            self.fields.len() - 1
        }) as u32
    }
}
