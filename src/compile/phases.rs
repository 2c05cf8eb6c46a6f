//! The stretches of a run in which no obstacle opens or closes.

use super::Plan;
use crate::geometry::obstacles::{Obstacles, Traits};
use crate::scene::reading::Diagnostic;
use std::borrow::Cow;
use std::collections::BTreeSet;

const MAX_SWITCHES: usize = 255;

#[derive(Clone, Debug)]
pub(crate) struct Phases {
    /// For each phase: the steps done when it begins, and its layout.
    pub starts: Vec<[u32; 2]>,
    /// Phases in which the same obstacles are solid have one layout. For each layout, the steps done
    /// when it first comes.
    pub layouts: Vec<u32>,
    /// The layout of the next step.
    pub present: u32,
}

impl Phases {
    pub(super) fn new(obstacles: &Obstacles) -> Result<Self, Diagnostic> {
        let timed = obstacles.traits.iter().filter(|traits| traits.is_timed());
        let periods = BTreeSet::from_iter(
            timed.map(|it| [it.first_step, it.end_step].map(|step| step as u32)),
        );
        let switches = periods.iter().flatten().copied().filter(|&step| step < Traits::LAST_STEP);
        let switches = BTreeSet::from_iter(switches.chain([0]));
        if switches.len() > MAX_SWITCHES + 1 {
            let cause =
                format!("obstacles open and close at no more than {MAX_SWITCHES} different times");
            return Err(Diagnostic::new(cause));
        }
        let (mut phases, mut known) =
            (Self { starts: Vec::new(), layouts: Vec::new(), present: 0 }, Vec::new());
        for step in switches {
            let solid =
                Vec::from_iter(periods.iter().map(|&[first, end]| (first..end).contains(&step)));
            let layout = known.iter().position(|other| *other == solid).unwrap_or_else(|| {
                known.push(solid);
                phases.layouts.push(step);
                known.len() - 1
            });
            phases.starts.push([step, layout as u32]);
        }
        Ok(phases)
    }

    pub fn layout_after(&self, steps_done: u32) -> u32 {
        self.starts[self.starts.partition_point(|&[first, _]| first <= steps_done) - 1][1]
    }

    /// Whether other obstacles are solid in the step after `steps_done` than in the one before it.
    pub fn switches_after(&self, steps_done: u32) -> bool {
        self.layout_after(steps_done) != self.layout_after(steps_done.wrapping_sub(1))
    }
}

impl Plan {
    /// Makes this the plan of the step after `steps_done`.
    pub fn advance_to(&mut self, steps_done: u32) {
        self.phases.present = self.phases.layout_after(steps_done);
        self.obstacles = self.obstacles.after(steps_done);
        self.obstacles_and_ledges = self.obstacles.with_ledges();
    }

    /// The plan of the step after `steps_done`.
    pub fn after(&self, steps_done: u32) -> Cow<'_, Self> {
        let mut plan = Cow::Borrowed(self);
        if self.phases.layout_after(steps_done) != self.phases.present {
            plan.to_mut().advance_to(steps_done);
        }
        plan
    }
}
