//! Closes a gap, takes in a newcomer, and works out a squad's frame and how much its anchor waits.

use super::*;
use crate::compile::formations::UNMEASURED;
use crate::scene::FormationKind;
use std::f32::consts::PI;

/// A member nearer to its slot than this many spacings is no straggler.
const STRAGGLER_LAG: f32 = 0.6;
/// Under overwatch, a member nearer than this many spacings has reached its cover.
const COVER_RADIUS: f32 = 0.25;
/// The fraction of its speed that an anchor gives up, at most, while its members have to wheel.
const SPEED_FOR_WHEELING: f32 = 0.55;

impl Squad {
    fn may_fill(&self, plan: &Plan, slot: usize, member: &Member) -> bool {
        plan.formations.role_cost(&self.formation, slot as u32, member.agent.group).is_some()
    }

    /// The member furthest back that may fill the first gap moves into it.
    fn close_gap(&mut self, plan: &Plan) -> Option<()> {
        let gap = self.slot_holders.iter().position(Option::is_none)?;
        let fits = |&slot: &usize| {
            self.slot_holders[slot].is_some_and(|member| self.may_fill(plan, gap, &member))
        };
        let mover = (gap..self.slot_holders.len()).rfind(fits)?;
        self.slot_holders.swap(gap, mover);
        Some(())
    }

    fn admit(&mut self, plan: &Plan, member: Member) -> Option<()> {
        let is_open =
            |&slot: &usize| self.slot_holders[slot].is_none() && self.may_fill(plan, slot, &member);
        let slot = (0..self.slot_holders.len()).find(is_open)?;
        self.slot_holders[slot] = Some(Member { field: member.field.with_y(UNMEASURED), ..member });
        Some(())
    }

    /// Returns the id of a newcomer for whom there is no slot.
    pub(super) fn update_squad(&mut self, plan: &Plan) -> Option<u32> {
        let formation = self.formation;
        let mut changed =
            self.play.has_jumped | (formation.rescales() && self.close_gap(plan).is_some());
        let mut left_over = None;
        if let Some((_, member)) = self.candidate {
            let admitted = self.admit(plan, member).is_some();
            changed |= admitted;
            left_over = (!admitted && member.field.x == 0.0 && !self.has_room_elsewhere)
                .then_some(member.agent.id);
        }
        let filled =
            self.slot_holders.iter().rposition(Option::is_some).map_or(1, |last| last as u32 + 1);
        self.frame.count = if formation.rescales() { filled } else { formation.slots };
        self.frame = Frame { changed, ..self.compute_frame(plan, self.anchor?) };
        left_over
    }

    fn compute_frame(&self, plan: &Plan, anchor: Member) -> Frame {
        let (formation, dt) = (&self.formation, plan.scene.dt);
        let leader = self.slot_holders[0].filter(|_| formation.led != 0);
        let reference = leader.unwrap_or(anchor);
        let mut frame = Frame {
            position: reference.position(),
            velocity: reference.agent.velocity.into(),
            facing: anchor.field.z,
            ..self.frame
        };

        let (mut members, mut center, mut worst_lag, mut low, mut high) =
            (0.0_f32, Vec3::ZERO, 0.0, Vec3::MAX, Vec3::MIN);
        for (slot, member) in self.members().filter(|(_, member)| !member.is_given_up) {
            let (offset, lag) = (self.offset_of(plan, slot).truncate(), member.field.y);
            members += 1.0;
            center += plan.space.offset_between(frame.position, member.position())
                + formation.lead * Vec3::from(member.agent.velocity);
            frame.drift += offset;
            (low, high) = (low.min(offset), high.max(offset));
            if lag > worst_lag {
                (worst_lag, frame.straggler) =
                    (lag, (lag > STRAGGLER_LAG * formation.spacing).then_some(slot));
            }
        }
        let mean_offset = frame.drift / members.max(1.0);
        frame.drift = match leader {
            Some(_) => self.offset_of(plan, 0).truncate(),
            None if formation.drifts == 0 => Vec3::ZERO,
            None => mean_offset,
        };
        frame.pace = f32::from(members > 0.0 || formation.fills_in_order == 0);
        if members > 0.0 {
            frame.extent = (high - frame.drift).max(frame.drift - low).length();
        }

        // The anchor slows when the members fall behind: either their centre of mass plus `lead`
        // times their mean velocity, or the member that lags most.
        if formation.is(FormationKind::TwoLevel) && leader.is_none() {
            let off_center = center - members * frame.anchor_to_slot(mean_offset);
            let lag = worst_lag.max(2.0 * off_center.length() / members.max(1.0));
            frame.pace = if members > 0.0 {
                (formation.slack / lag.max(formation.slack)).powi(3)
            } else {
                0.0
            };
        }
        if formation.overwatch != 0 {
            let has_more =
                (frame.facing as u32 + 3) * formation.slots.div_ceil(2) <= self.play.pattern.count;
            frame.facing += f32::from(
                has_more && members > 0.0 && worst_lag < COVER_RADIUS * formation.spacing,
            );
            return frame;
        }
        // Wheeling no faster than members can follow keeps them from cutting across the pattern.
        let most = match leader.is_some() && formation.is(FormationKind::Fixed) {
            true => PI,
            false => formation.wheel_speed * frame.pace * dt / frame.extent.max(formation.spacing),
        };
        let angle_to_turn = within_a_turn(reference.agent.orientation - frame.facing);
        let turn = angle_to_turn.clamp(-most, most);
        if formation.is(FormationKind::TwoLevel) {
            frame.pace *= 1.0
                - SPEED_FOR_WHEELING
                    * (angle_to_turn.abs() * frame.extent / formation.spacing).min(1.0);
        }
        Frame { rotation: turn / dt, facing: within_a_turn(frame.facing + turn), ..frame }
    }
}
