//! Each member's slot in this step, as an offset from the member.

use super::{detour::Lead, gather::find_slot, *};
use crate::compile::AgentField;
use crate::cpu::targets::Found;
use crate::scene::FormationKind;

/// With less room aside than this many spacings, a V has no sides to balance.
const NARROWEST_VEE: f32 = 0.01;

impl Squad {
    /// A place behind the nearest member ahead that is on this agent's side of the front member.
    /// The front member follows the anchor. Those who make an arm too long go to the end of the
    /// other.
    fn emergent_slot(&self, me: &Me) -> Found {
        let (Frame { position, velocity, facing, .. }, wedge) = (self.frame, self.play.pattern);
        let (forward, left) = (heading(facing), Vec3::Z.cross(heading(facing)));
        let offset_to = |member: &Member| {
            if member.agent.id == me.id { Vec3::ZERO } else { me.offset_to(member.position()) }
        };
        let others = || self.members().map(|(_, member)| (offset_to(member), member.agent));
        let is_ahead = |lead: f32, id: u32, than: u32| lead > 0.0 || (lead == 0.0 && id < than);
        let mut front = (Vec3::ZERO, me.id, Vec3::ZERO);
        for (offset, agent) in others() {
            if is_ahead((offset - front.0).dot(forward), agent.id, front.1) {
                front = (offset, agent.id, agent.velocity.into());
            }
        }
        if front.1 == me.id {
            return Found { offset: me.offset_to(position), velocity, orientation: facing };
        }
        let is_left = |offset: Vec3| (front.0 - offset).dot(left) <= 0.0;
        let (mut ahead, mut on_the_left) = ((front.0, front.2), is_left(Vec3::ZERO));
        let (mut other_tail, mut followers, mut rank) = (ahead, 0, 0);
        for (offset, agent) in others().filter(|(_, agent)| agent.id != front.1) {
            let (along, is_on_my_side) = (offset.dot(forward), is_left(offset) == on_the_left);
            let is_before_me = is_on_my_side && is_ahead(along, agent.id, me.id);
            (followers, rank) = (followers + 1, rank + u32::from(is_before_me));
            if is_before_me && along < ahead.0.dot(forward) {
                ahead = (offset, agent.velocity.into());
            } else if !is_on_my_side && along < other_tail.0.dot(forward) {
                other_tail = (offset, agent.velocity.into());
            }
        }
        if 2 * rank >= followers && wedge.aside > NARROWEST_VEE {
            (ahead, on_the_left) = (other_tail, !on_the_left);
        }
        let aside = if on_the_left { wedge.aside } else { -wedge.aside };
        let behind = (left * aside - forward * wedge.back) * wedge.spacing;
        Found { offset: ahead.0 + behind, velocity: ahead.1, orientation: facing }
    }

    /// `offset` is in the pattern's coordinates, with the slot's angle in w.
    fn slot_at(&self, me: &Me, offset: Vec4) -> Found {
        let (frame, arm) = (&self.frame, self.frame.anchor_to_slot(offset.truncate()));
        Found {
            offset: me.offset_to(frame.position) + arm,
            velocity: frame.velocity + Vec3::Z.cross(arm) * frame.rotation,
            orientation: within_a_turn(frame.facing + offset.w),
        }
    }
}

impl Me<'_> {
    /// Finds the agent's slot and stores its lag. Returns the slot if the agent is carried there.
    pub(in crate::cpu) fn place_slot(&self) -> Option<Found> {
        let field = self.plan.memory.find(AgentField::Formation)?;
        let stored = Some(self.recall(field)).filter(|stored| stored.x != 0.0)?;
        let (number, slot) = if stored.x > 0.0 {
            find_slot(self.plan, stored.x)
        } else {
            (-stored.x as usize - 1, 0)
        };
        let squad = &self.context.squads.squads[number];
        let (formation, frame) = (&squad.formation, &squad.frame);
        let found = if stored.x < 0.0 {
            // Members with no slot spread out behind the squad, by their ids.
            let spot = Vec3::new(-1.0 - (self.id % 3) as f32, (self.id / 3 % 5) as f32 - 2.0, 0.0)
                * formation.spacing;
            squad.slot_at(self, (frame.drift + spot - Vec3::X * frame.extent).extend(0.0))
        } else if formation.led != 0 && slot == 0 {
            self.remember(field, stored.with_y(0.0));
            return None;
        } else if formation.overwatch != 0 {
            let cover = self.plan.formations.cover_of(formation, slot, frame.facing as u32);
            Found {
                offset: self.offset_to(cover.truncate()),
                velocity: Vec3::ZERO,
                orientation: cover.w,
            }
        } else if formation.is(FormationKind::Emergent) {
            squad.emergent_slot(self)
        } else {
            squad.slot_at(self, squad.offset_of(self.plan, slot))
        };
        let is_cover = formation.overwatch != 0 && stored.x > 0.0;
        let base = if is_cover { found.offset } else { self.offset_to(frame.position) };
        let Lead { aim: found, behind } = self.lead_to_slot(found, base);
        self.end_pass();
        self.remember(field, stored.with_y((behind - formation.lead * self.velocity).length()));
        self.slot.set(Some(found));
        (formation.is(FormationKind::Fixed) && stored.x > 0.0).then_some(found)
    }
}
