//! How high an agent in a plane is.

use super::*;
use crate::scene::plan::Slot;

/// A rise of no more than this is walked up, and such a drop is walked down.
pub(crate) const STEP_HEIGHT: f32 = 0.05;

#[derive(Clone, Copy)]
pub(crate) struct Height {
    pub z: f32,
    pub climb: f32,
    pub ground: f32,
    pub airborne: bool,
}

impl Me<'_> {
    pub fn height(&self) -> Height {
        let stored = self.recall(Slot::HEIGHT);
        Height { z: stored.x, climb: stored.y, ground: stored.z, airborne: stored.w != 0.0 }
    }

    pub fn set_height(&self, Height { z, climb, ground, airborne }: Height) {
        self.remember(Slot::HEIGHT, Vec4::new(z, climb, ground, airborne.into()));
    }
}
