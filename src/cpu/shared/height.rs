//! How high an agent in a plane is.

use super::*;
use crate::compile::AgentField;
pub(crate) use crate::compile::STEP_HEIGHT;

#[derive(Clone, Copy)]
pub(crate) struct Height {
    pub z: f32,
    pub climb: f32,
    pub ground: f32,
    pub airborne: bool,
}

impl Me<'_> {
    pub fn height(&self) -> Height {
        let stored = self.recall(self.plan.memory[AgentField::Height]);
        Height { z: stored.x, climb: stored.y, ground: stored.z, airborne: stored.w != 0.0 }
    }

    pub fn set_height(&self, Height { z, climb, ground, airborne }: Height) {
        self.remember(
            self.plan.memory[AgentField::Height],
            Vec4::new(z, climb, ground, airborne.into()),
        );
    }
}
