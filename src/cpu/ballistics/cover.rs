//! Obstacles stop shots.

use super::*;
use crate::ballistics::Shot;
use crate::ballistics::flight::{Flight, MAX_SUB_STEPS, Progress};
use crate::compile::WeaponParams;
use crate::geometry::obstacles::SearchBudget;
use std::cell::Cell;

// These are explained in `shaders/ballistics/cover.wgsl`.
const CHORDS: u32 = 16;
const AT_THE_TARGET: f32 = 0.999;

/// The obstacles, as one weapon's shots meet them.
pub(super) struct Cover<'a> {
    pub plan: &'a Plan,
    pub params: &'a WeaponParams,
    /// Moves each line a little, which shows what rounding could have changed.
    nudge: Vec3,
    budget: SearchBudget,
    capped_searches: Cell<u64>,
}

impl<'a> Cover<'a> {
    /// `slack` is as for [`Pool::step_entry`].
    pub fn new(plan: &'a Plan, params: &'a WeaponParams, slack: f32) -> Self {
        let nudge = Vec3::new(1.0, 0.4, 0.7) * (10.0 * slack);
        Self { plan, params, nudge, budget: SearchBudget::for_stage(), capped_searches: 0.into() }
    }

    /// The fraction of its `travel` after which a shot is stopped, if it is.
    pub fn fraction_in_the_open(&self, start: Vec3, travel: Vec3) -> Option<f32> {
        let is_blocked = self.params.is_blocked != 0;
        is_blocked
            .then(|| self.plan.obstacles.cast_shot(start + self.nudge, travel, &self.budget))?
    }

    pub fn is_flight_clear(&self, muzzle: Vec3, shot: Shot) -> bool {
        if self.params.is_blocked == 0 {
            return true;
        }
        let flight =
            Flight { air: self.params.air(&self.plan.scene), velocity: shot.velocity.into() };
        let can_pass_over = self.plan.space.volume || self.plan.obstacles.has_low_pieces;
        let chords = if can_pass_over { CHORDS } else { 1 };
        let (mut node, mut flown) = (Progress::START, Vec3::ZERO);
        self.capped_searches();
        (1..=chords).all(|chord| {
            let time = shot.time * chord as f32 / chords as f32;
            node = flight.node_before(node, time, MAX_SUB_STEPS).unwrap_or(node);
            let next = flight.travel(flight.coefficients_at(node, time));
            let open = self.fraction_in_the_open(muzzle + flown, next - flown);
            flown = next;
            open.is_none_or(|open| chord == chords && open >= AT_THE_TARGET)
        })
    }

    /// Refills the budget, and returns how often it has run out.
    pub fn capped_searches(&self) -> u64 {
        self.capped_searches.update(|count| count + u64::from(self.budget.refill()));
        self.capped_searches.get()
    }
}
