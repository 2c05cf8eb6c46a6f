//! Whether an agent that wants to move gets anywhere. `shaders/shared/progress.wgsl` says what the
//! progress field holds.

use super::*;
use crate::EventKind;
use crate::compile::AgentField;

const NEVER_STUCK: f32 = 0.0;
const STUCK: f32 = 1.0;
const FREED: f32 = 2.0;
/// Seconds without progress after which an agent is stuck.
pub(crate) const STUCK_AFTER: f32 = 8.0;
/// Below this share of its greatest speed, an agent does not want to move.
pub(crate) const IDLE_SPEED_SHARE: f32 = 0.02;
/// Progress is the ground that the wanted velocity covers in this many seconds. No usual `dt` ties.
const PROGRESS_SECONDS: f32 = 0.107;
/// Of the ground that is lost, at most this many seconds' worth must be made good.
const SETBACK_SECONDS: f32 = 2.0;

impl Me<'_> {
    /// Seconds since the agent last made progress; 0 if it does not want to move.
    pub fn seconds_waiting(&self) -> f32 {
        self.recall(self.plan.memory[AgentField::Progress]).y
    }

    pub fn is_stuck(&self) -> bool {
        self.recall(self.plan.memory[AgentField::Progress]).z == STUCK
    }

    /// An agent that `is_content` waits like any other, but is never stuck.
    pub fn update_progress(&self, wanted: Vec3, is_content: bool) {
        let field = self.plan.memory[AgentField::Progress];
        let (stored, speed) = (self.recall(field), wanted.length());
        let advance =
            (stored.x + self.velocity.dot(unit(wanted)) * self.dt).max(-SETBACK_SECONDS * speed);
        if speed <= IDLE_SPEED_SHARE * self.max_speed || advance >= PROGRESS_SECONDS * speed {
            let state = if stored.z == STUCK { FREED } else { stored.z };
            return self.remember(field, Vec4::new(0.0, 0.0, state, 0.0));
        }
        let (waiting, mut state) = (stored.y + self.dt, stored.z);
        if waiting >= STUCK_AFTER && state != STUCK && !is_content {
            self.context.raise(EventKind::Stuck, self.id, self.position);
            self.counted.borrow_mut().stuck += u64::from(state == NEVER_STUCK);
            state = STUCK;
        }
        self.remember(field, Vec4::new(advance, waiting, state, 0.0));
    }
}
