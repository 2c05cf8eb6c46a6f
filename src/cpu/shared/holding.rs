//! Steering at a lower rate. An agent steers in the first step and in every so many after it, and
//! holds its wish and its destination in between.

use super::*;
use crate::compile::AgentField;

impl Me<'_> {
    pub fn hold_wish(&self, wish: Steering) {
        let memory = &self.plan.memory;
        let Some(field) = memory.find(AgentField::Wish) else { return };
        self.remember(field, self.in_space(wish.linear).extend(wish.angular));
        if let Some(field) = memory.find(AgentField::Intent) {
            self.remember(field, self.intent.get().min(Vec4::splat(NO_PLACE)));
        }
        self.hold_destination();
    }

    pub fn held_wish(&self) -> Steering {
        if let Some(field) = self.plan.memory.find(AgentField::Intent) {
            self.intent.set(self.recall(field));
        }
        self.recall_destination();
        let held = self.recall(self.plan.memory[AgentField::Wish]);
        Steering { linear: held.truncate(), angular: held.w }
    }
}
