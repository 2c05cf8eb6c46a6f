//! How often agents steer, and the steps in which nobody does.

use super::{Plan, Stage, targets::Targets};
use crate::scene::reading::Diagnostic;
use crate::scene::{Behaviour, BehaviourKind, Group};
use glam::Vec3;

/// The steps from one of a group's decisions to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SteeringRate {
    pub steps: u32,
    pub distant: Option<DistantRate>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DistantRate {
    pub marker: usize,
    pub distance: f32,
    pub steps: u32,
}

impl SteeringRate {
    /// The group must have been bound.
    pub(super) fn new(group: &Group, targets: &Targets) -> Self {
        let distant = group.distant.as_ref().and_then(|distant| {
            let marker = targets.markers.iter().position(|(name, _)| *name == distant.marker)?;
            Some(DistantRate { marker, distance: distant.distance, steps: distant.steer_every })
        });
        Self { steps: group.steer_every, distant }
    }
}

/// Refuses a lower rate for a group that jumps, which would run past its take-off points.
pub(super) fn check(group: &Group) -> Result<(), Diagnostic> {
    let mut behaviours = group.steer.iter().flat_map(Behaviour::tree);
    if !group.holds_steering() || !behaviours.any(|it| matches!(it.kind, BehaviourKind::Jump(_))) {
        return Ok(());
    }
    let key = if group.steer_every > 1 { "steer_every" } else { "distant" };
    let diagnostic = Diagnostic::new("a group that uses `jump` must steer in every step");
    Err(diagnostic.help("a take-off cannot wait; give those who jump a group of their own").at(key))
}

/// Whether an agent that steers in every `steps` does so in the step after `steps_done`.
pub(crate) fn steers_after(steps_done: u32, steps: u32) -> bool {
    steps_done.is_multiple_of(steps)
}

impl Plan {
    /// For how many steps an agent of the group holds a wish that it works out at `position`.
    pub fn steps_held(&self, group: u32, position: Vec3) -> u32 {
        let SteeringRate { steps, distant } = self.groups[group as usize].rate;
        let is_distant = |rate: &DistantRate| {
            let marker = self.targets.markers[rate.marker].1;
            let marker = if self.space.volume { marker } else { marker.with_z(0.0) };
            self.space.offset_between(position, marker).length() > rate.distance
        };
        distant.filter(is_distant).map_or(steps, |rate| rate.steps)
    }

    /// One step in so many is a whole one. In the others nobody steers and nothing else looks at
    /// other agents, so they only integrate: they coast.
    pub fn whole_step_period(&self) -> u32 {
        use Stage::*;
        let only_steering_searches = self.groups.iter().all(|group| group.avoidance.is_none())
            && self.stages().all(|stage| matches!(stage, Bin | Survey | Steer | Integrate));
        let rates = self.groups.iter().map(|group| group.rate);
        let steps = rates.flat_map(|it| [it.steps, it.distant.map_or(it.steps, |far| far.steps)]);
        steps.reduce(greatest_common_divisor).filter(|_| only_steering_searches).unwrap_or(1)
    }
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
