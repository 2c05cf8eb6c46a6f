//! What a behaviour aims at.

use super::shared::*;
use super::survey::Landmark;
use crate::compile::AgentField;
use crate::scene::{Target, TargetKind};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Found {
    /// The offset from the steering agent, by the shortest way in a wrapping world.
    pub offset: Vec3,
    pub velocity: Vec3,
    pub orientation: f32,
}

/// No number in a scene is greater, so a greater limit on a search stands for no limit.
pub(super) const LONGEST_LIMIT: f32 = 1e9;

impl Me<'_> {
    /// Nothing when there is nothing to aim at.
    pub(super) fn find(&self, target: &Target) -> Option<Found> {
        self.find_within(target, f32::MAX)
    }

    /// The nearest member of a group may not be found if it is further than `limit`.
    pub(super) fn find_within(&self, target: &Target, limit: f32) -> Option<Found> {
        let (survey, wanted, index) =
            (&self.context.survey, &self.plan.targets, target.index as usize);
        let still = |position| Landmark { position, velocity: Vec3::ZERO, orientation: 0.0 };
        let Landmark { position, velocity, orientation } = match target.kind {
            TargetKind::Point(point) => still(point.get()),
            TargetKind::Agent(_) => {
                survey.tracked[index].filter(|_| wanted.tracked[index] != self.id)?
            }
            TargetKind::Nearest(_) => self.nearest_member(index, limit)?,
            TargetKind::Center(_) => survey.centers[index]?,
            TargetKind::Marker(_) => still(wanted.markers[index].1),
            TargetKind::Slot => return self.slot.get(),
            TargetKind::Goal => still(self.goal()?),
        };
        let offset = self.offset_to(position);
        self.trace(move |trace| trace.targets.push(self.position + offset));
        Some(Found { offset, velocity, orientation })
    }

    /// Behaviours often ask for the same group one after another, which is one search.
    fn nearest_member(&self, group: usize, limit: f32) -> Option<Landmark> {
        if let Some((_, found)) = self.last_nearest.get().filter(|&(last, _)| last == group) {
            return found;
        }
        let (nearest, capped) = self.context.survey.trees[group].as_ref()?.nearest(self, limit);
        self.counted.borrow_mut().capped_searches += u64::from(capped);
        let found = nearest.map(Landmark::from);
        self.last_nearest.set((found.is_some() || limit > LONGEST_LIMIT).then_some((group, found)));
        found
    }

    pub(super) fn goal(&self) -> Option<Vec3> {
        let goal = self.recall(self.plan.memory.find(AgentField::Goal)?);
        (goal.w != 0.0).then_some(goal.truncate())
    }
}
