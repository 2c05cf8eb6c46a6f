//! Formations at step 0: who is in which squad and slot, and where the anchors are.

use super::anchors::innermost_first;
use super::{FormationRecord, UNMEASURED};
use crate::Agent;
use crate::compile::{AgentField, Plan};
use crate::geometry::assignment;
use crate::scene::FormationKind;
use glam::{Quat, Vec2, Vec3, Vec4};
use rayon::prelude::*;

/// A squad with its slots given out.
#[derive(Clone)]
struct PlacedSquad {
    anchor: Vec3,
    facing: f32,
    /// Each member's id and, if it has a slot, which one and where it is.
    members: Vec<(u32, Option<(u32, Vec3)>)>,
}

impl Plan {
    /// Moves the anchors among `agents`, which are in the order of their ids, to their squads.
    /// Returns each agent's initial formation field; the list is empty in a scene with no
    /// formation.
    pub(crate) fn place_formations(&self, agents: &mut [Agent]) -> Vec<Vec4> {
        let mut formation_fields =
            vec![Vec4::ZERO; if self.memory.has(AgentField::Formation) { agents.len() } else { 0 }];
        let spawner = self.spawner();
        for index in innermost_first(&self.formations.memberships) {
            let (record, leader) =
                (&self.formations.records[index], self.formations.leaders[index]);
            let ids = |&group: &usize| {
                Vec::from_iter(
                    (self.census.first_id(group)..self.census.first_id(group + 1))
                        .filter(|&id| Some(id) != leader),
                )
            };
            let by_group = self.formations.memberships[index].members.iter().map(ids).collect();
            let size = self.scene.formation[index]
                .squad_size
                .filter(|_| self.scene.formation[index].squads.is_none());
            let mut squads = Vec::new();
            let filled = record.squads - self.formations.memberships[index].spare;
            split_into_squads(agents, by_group, filled, size, &mut squads);
            let mut placed: Vec<_> =
                squads.par_iter().map(|squad| self.place_squad(index, agents, squad)).collect();
            if filled < record.squads {
                placed.resize(record.squads as usize, self.place_squad(index, agents, &[]));
            }

            for (PlacedSquad { anchor, facing, members }, squad) in placed.into_iter().zip(0..) {
                let id = (record.first_anchor_id + squad) as usize;
                agents[id] = Agent { position: anchor.into(), orientation: facing, ..agents[id] };
                formation_fields[id].z = if record.overwatch == 0 { facing } else { 0.0 };
                for (id, slot) in members {
                    let number = slot.map(|(slot, _)| {
                        (record.first_slot + squad * record.slots + slot + 1) as f32
                    });
                    formation_fields[id as usize].x =
                        number.unwrap_or(-((record.first_squad + squad + 1) as f32));
                    formation_fields[id as usize].y = UNMEASURED;
                    let agent = &mut agents[id as usize];
                    if let Some((_, place)) = slot.filter(|_| record.is(FormationKind::Fixed)) {
                        agent.position = spawner
                            .admit(place, spawner.radius_of(agent))
                            .map_or(agent.position, Vec3::into);
                    }
                }
            }
        }
        formation_fields
    }

    fn place_squad(&self, index: usize, agents: &[Agent], ids: &[u32]) -> PlacedSquad {
        let (formations, formation) = (&self.formations, &self.scene.formation[index]);
        let record = &formations.records[index];
        let members = Vec::from_iter(ids.iter().map(|&id| agents[id as usize]));
        let leader = formations.leaders[index].map(|id| agents[id as usize]);
        let given =
            leader.map(|leader| leader.position.into()).or(formation.position.map(|at| at.get()));
        let mut anchor = given.unwrap_or_else(|| match members.is_empty() {
            true => self.middle_of(&self.newcomers_to(index), index),
            false => self.middle_of(&members, index),
        });
        // Angles are averaged as vectors.
        let headings: Vec2 =
            members.iter().map(|member| Vec2::from_angle(member.orientation)).sum();
        let common_heading =
            (headings.length() > 0.9 * members.len() as f32).then(|| headings.to_angle());
        let facing = formation
            .orientation
            .or(leader.map(|leader| leader.orientation))
            .or(common_heading)
            .unwrap_or(0.0);

        let first = record.led;
        let wanted = (members.len() as u32 + first).clamp(1, record.slots);
        let filled = if record.roles == 0 { wanted } else { record.slots };
        let mut places = self.slot_places(record, filled, anchor, facing);
        if given.is_none() && record.drifts == 0 && record.overwatch == 0 {
            // The middle of the slots, not the anchor, belongs at the middle of the members.
            let shifted = 2.0 * anchor - places.iter().sum::<Vec3>() / filled as f32;
            let radius = self.scene.group[self.census.own_groups + index].radius.max;
            anchor = self.spawner().admit(shifted, radius).unwrap_or(anchor);
            places = self.slot_places(record, filled, anchor, facing);
        }
        let cost = |member: usize, slot: usize| {
            let (member, slot) = (&members[member], slot as u32 + first);
            formations.cost(
                record,
                slot,
                member.group,
                self.space.offset_between(member.position.into(), places[slot as usize]),
            )
        };
        let slots = assignment::assign(members.len(), places.len() - first as usize, cost);
        let placed = |slot: usize| (slot as u32 + first, places[slot + first as usize]);
        let members = ids.iter().zip(slots).map(|(&id, slot)| (id, slot.map(placed)));
        let members = members.chain(leader.map(|leader| (leader.id, Some((0, anchor))))).collect();
        PlacedSquad { anchor, facing: Vec2::from_angle(facing).to_angle(), members }
    }

    /// Where the first source of a formation with spare squads emits its agents.
    fn newcomers_to(&self, index: usize) -> Vec<Agent> {
        let membership = &self.formations.memberships[index];
        let mut sources = self.population.sources.iter().filter(|_| membership.spare > 0);
        let source = sources.find(|source| membership.members.contains(&(source.group as usize)));
        source.map_or(Vec::new(), |it| {
            self.source_starts.agents[it.first_start as usize..][..it.starts as usize].to_vec()
        })
    }

    /// Where the first `filled` slots are in the world.
    fn slot_places(
        &self,
        record: &FormationRecord,
        filled: u32,
        anchor: Vec3,
        facing: f32,
    ) -> Vec<Vec3> {
        if record.overwatch != 0 {
            return (0..filled)
                .map(|slot| self.formations.cover_of(record, slot, 0).truncate())
                .collect();
        }
        let (play, count) = (
            self.formations.play(record, 1),
            if record.rescales() { filled } else { record.slots },
        );
        let offsets = Vec::from_iter(
            (0..filled).map(|slot| self.formations.slot_offset(&play, slot, count).truncate()),
        );
        let drift = match (record.led, record.drifts) {
            (0, 0) => Vec3::ZERO,
            (0, _) => offsets.iter().sum::<Vec3>() / filled as f32,
            _ => offsets[0],
        };
        offsets
            .iter()
            .map(|offset| anchor + Quat::from_rotation_z(facing) * (offset - drift))
            .collect()
    }

    /// The centre of mass or, where the anchor cannot be there, the member nearest to it.
    fn middle_of(&self, members: &[Agent], formation: usize) -> Vec3 {
        let places = members.iter().map(|member| Vec3::from(member.position));
        let Some(first) = places.clone().next() else {
            return self.space.origin + self.space.size / 2.0;
        };
        let center = first
            + places.clone().map(|at| self.space.offset_between(first, at)).sum::<Vec3>()
                / members.len() as f32;
        let nearest = || {
            places.min_by(|a, b| a.distance(center).total_cmp(&b.distance(center))).unwrap_or(first)
        };
        self.spawner()
            .admit(center, self.scene.group[self.census.own_groups + formation].radius.max)
            .unwrap_or_else(|_| nearest())
    }

    /// False where every squad is sure to have a slot for each of its members.
    pub(in crate::compile) fn may_lack_slots(&self, index: usize) -> bool {
        let (record, membership) =
            (&self.formations.records[index], &self.formations.memberships[index]);
        let members: u32 = membership.members.iter().map(|&group| self.census.counts[group]).sum();
        let even = members.div_ceil((record.squads - membership.spare).max(1));
        let largest = even.max(self.scene.formation[index].squad_size.unwrap_or(0));
        record.roles != 0 || largest + record.led > record.slots
    }
}

/// Makes squads of nearby members by halving the members along their longest axis, recursively.
/// Each group is shared out evenly, but a lone group fills squads of `size` and leaves the rest to
/// the last.
fn split_into_squads(
    agents: &[Agent],
    mut by_group: Vec<Vec<u32>>,
    squads: u32,
    size: Option<u32>,
    output: &mut Vec<Vec<u32>>,
) {
    if squads == 1 {
        return output.push(by_group.concat());
    }
    let place = |id: &u32| Vec3::from(agents[*id as usize].position);
    let places = || by_group.iter().flatten().map(place);
    let axis =
        (places().fold(Vec3::MIN, Vec3::max) - places().fold(Vec3::MAX, Vec3::min)).max_position();
    let (half, size) = (squads / 2, size.filter(|_| by_group.len() == 1));
    let (mut counted, mut kept) = (0, 0);
    let far = Vec::from_iter(by_group.iter_mut().map(|ids| {
        ids.sort_by(|a, b| place(a)[axis].total_cmp(&place(b)[axis]));
        // Rounding is carried from group to group, so that no squad gets too many.
        counted += ids.len();
        let even = counted * half as usize / squads as usize - kept;
        kept += even;
        ids.split_off(size.map_or(even, |size| (half * size) as usize).min(ids.len()))
    }));
    split_into_squads(agents, by_group, half, size, output);
    split_into_squads(agents, far, squads - half, size, output);
}
