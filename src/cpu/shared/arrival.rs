//! Detects when an agent reaches its destination. The arrival field's xyz is the last destination
//! reached, and its w is `NEVER_ARRIVED`, `PRESENT` or `GONE`.

use super::*;
use crate::EventKind;
use crate::compile::AgentField;

const NEVER_ARRIVED: f32 = 0.0;
pub(crate) const PRESENT: f32 = 1.0;
pub(crate) const GONE: f32 = 2.0;
/// The scaled distance of a destination that lies beyond a waypoint.
pub(crate) const OUT_OF_SIGHT: f32 = 1e20;

impl StepContext<'_> {
    /// Raises the event, and returns whether the agent arrives for the first time.
    pub fn announce_arrival(&self, id: u32, position: Vec3, arrival_state: f32) -> bool {
        self.raise(EventKind::Arrive, id, position);
        arrival_state == NEVER_ARRIVED
    }
}

impl Me<'_> {
    pub fn arrival_radius(&self) -> f32 {
        self.plan.scene.group[self.group as usize].arrival_radius.unwrap_or(self.radius).max(0.01)
    }

    /// Records a behaviour's destination. The agent has arrived within `radius` of it, or within
    /// its own arrival radius if that is larger.
    pub fn record_destination(&self, offset: Vec3, radius: f32) {
        let within = radius.max(self.arrival_radius());
        let scaled = offset.length() / within;
        if scaled < self.destination.get().1 {
            self.destination_radius.set(within);
            self.destination.set((self.position + offset, scaled));
        }
    }

    /// Records the end of a way that leads there by waypoints. It is no place to arrive at yet.
    pub fn record_final_destination(&self, offset: Vec3) {
        if OUT_OF_SIGHT < self.destination.get().1 {
            self.destination_radius.set(-1.0);
            self.destination.set((self.position + offset, OUT_OF_SIGHT));
        }
    }

    /// Keeps the destination for the steps in which the agent does not steer. Zeros stand for none.
    pub fn hold_destination(&self) {
        if let Some(field) = self.plan.memory.find(AgentField::Destination) {
            self.remember(field, self.destination.get().0.extend(self.destination_radius.get()));
        }
    }

    pub fn recall_destination(&self) {
        let Some(field) = self.plan.memory.find(AgentField::Destination) else { return };
        let held = self.recall(field);
        if held.w > 0.0 {
            self.record_destination(self.offset_to(held.truncate()), held.w);
        } else if held.w < 0.0 {
            self.record_final_destination(self.offset_to(held.truncate()));
        }
    }

    /// Whether the agent has already been at this step's destination.
    pub fn has_reached_destination(&self) -> bool {
        let Some(field) = self.plan.memory.find(AgentField::Arrival) else { return false };
        let ((destination, scaled_distance), last) = (self.destination.get(), self.recall(field));
        let moved = self.plan.space.offset_between(last.truncate(), destination).length();
        scaled_distance <= OUT_OF_SIGHT && last.w != NEVER_ARRIVED && moved <= self.arrival_radius()
    }

    /// Being jostled away and coming back is no new arrival.
    pub fn update_arrival(&self) {
        let Some(field) = self
            .plan
            .memory
            .find(AgentField::Arrival)
            .filter(|_| (self.group as usize) < self.plan.census.own_groups)
        else {
            return;
        };
        if let Some(goal) = self.goal() {
            self.record_destination(self.offset_to(goal), 0.0);
        }
        let ((destination, scaled_distance), last) = (self.destination.get(), self.recall(field));
        if scaled_distance <= 1.0 && last.w != PRESENT {
            let moved = self.plan.space.offset_between(last.truncate(), destination).length();
            if last.w == NEVER_ARRIVED || moved > self.arrival_radius() {
                let is_first = self.context.announce_arrival(self.id, self.position, last.w);
                self.counted.borrow_mut().arrived += u64::from(is_first);
            }
            self.remember(field, destination.extend(PRESENT));
        } else if scaled_distance > 2.0 && last.w == PRESENT {
            self.remember(field, last.with_w(GONE));
        }
    }
}
