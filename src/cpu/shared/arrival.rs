//! Notices when an agent reaches a place that it is bound for. The slot holds the last such place,
//! and in w how things stand.

use super::*;
use crate::EventKind;
use crate::compile::AgentField;
use std::sync::atomic::Ordering;

const NEVER_ARRIVED: f32 = 0.0;
pub(crate) const PRESENT: f32 = 1.0;
const GONE: f32 = 2.0;

impl StepContext<'_> {
    pub fn announce_arrival(&self, id: u32, position: Vec3, standing: f32) {
        self.raise(EventKind::Arrive, id, position);
        self.arrived.fetch_add((standing == NEVER_ARRIVED).into(), Ordering::Relaxed);
    }
}

impl Me<'_> {
    pub fn arrival_radius(&self) -> f32 {
        self.plan.scene.group[self.group as usize].arrival_radius.unwrap_or(self.radius).max(0.01)
    }

    /// A behaviour says that it is bound for a place, and would be content within `radius` of it.
    pub fn bound_for(&self, offset: Vec3, radius: f32) {
        let away = offset.length() / radius.max(self.arrival_radius());
        if away < self.destination.get().1 {
            self.destination.set((self.position + offset, away));
        }
    }

    /// Being jostled away and coming back is no new arrival.
    pub fn settle_arrival(&self) {
        let Some(slot) = self
            .plan
            .memory
            .find(AgentField::Arrival)
            .filter(|_| (self.group as usize) < self.plan.census.own_groups)
        else {
            return;
        };
        if let Some(goal) = self.goal() {
            self.bound_for(self.offset_to(goal), 0.0);
        }
        let ((destination, remoteness), last) = (self.destination.get(), self.recall(slot));
        if remoteness <= 1.0 && last.w != PRESENT {
            let moved = self.plan.space.offset_between(last.truncate(), destination).length();
            if last.w == NEVER_ARRIVED || moved > self.arrival_radius() {
                self.context.announce_arrival(self.id, self.position, last.w);
            }
            self.remember(slot, destination.extend(PRESENT));
        } else if remoteness > 2.0 && last.w == PRESENT {
            self.remember(slot, last.with_w(GONE));
        }
    }
}
