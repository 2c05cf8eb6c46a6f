//! What a behaviour aims at.

use super::shared::*;
use crate::scene::{Aim, Target};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Found {
    /// From me to it, the short way round.
    pub offset: Vec3,
    pub velocity: Vec3,
    pub orientation: f32,
}

impl Me<'_> {
    /// Nothing when there is nothing to aim at.
    pub(super) fn find(&self, target: &Target) -> Option<Found> {
        let Aim::Point(point) = target.0;
        Some(Found { offset: self.offset_to(point.get()), ..Found::default() })
    }
}
