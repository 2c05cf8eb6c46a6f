//! The people round pedestrians, as `avoidance/density.rs` counts them.

use super::vectors::each_lane;
use crate::compile::{AgentField, STRIP_HALF_WIDTH, STRIP_LENGTH};
use crate::cpu::avoidance::density::{ABREAST, LEAST_RADIUS, MOST_BODIES};
use crate::cpu::shared::*;
use fearless_simd::{f32x16, mask32x16, prelude::*};

pub(super) struct Counts<S: Simd> {
    strip: [f32x16<S>; 4],
    inverse_radius: f32x16<S>,
    ahead: f32x16<S>,
    all: f32x16<S>,
    leftward: f32x16<S>,
}

impl<S: Simd> Counts<S> {
    /// For the `wanted` lanes of the agents from `first` on.
    #[inline(always)]
    pub fn new(simd: S, context: &StepContext, first: usize, wanted: u16) -> Self {
        let (plan, state, zero) = (context.plan, &*context.state, f32x16::splat(simd, 0.0));
        let (mut strip, mut inverse_radius) = ([zero; 4], zero);
        for lane in each_lane(wanted) {
            let agent = &state.agents[first + lane];
            let stored = state.memory_of(first + lane)[plan.memory[AgentField::Strip].index()];
            (0..4).for_each(|part| strip[part][lane] = stored[part]);
            let radius = plan.groups[agent.group as usize].limits.radius_of(plan.seed, agent.id);
            inverse_radius[lane] = radius.max(LEAST_RADIUS).recip();
        }
        Self { strip, inverse_radius, ahead: zero, all: zero, leftward: zero }
    }

    /// The `radius` is given if bodies differ.
    #[inline(always)]
    pub fn add(
        &mut self,
        simd: S,
        [x, y]: [f32x16<S>; 2],
        radius: Option<f32>,
        is_seen: mask32x16<S>,
    ) {
        let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
        let [ahead_x, ahead_y, left, right] = self.strip;
        let (x, y) = (x * self.inverse_radius, y * self.inverse_radius);
        let (along, aside) = (ahead_x * x + ahead_y * y, ahead_x * y - ahead_y * x);
        let lengthwise = (one - along.abs() * (1.0 / STRIP_LENGTH)).max(zero);
        let across =
            (one - aside * aside * (1.0 / (STRIP_HALF_WIDTH * STRIP_HALF_WIDTH))).max(zero);
        let within_walls = (left - aside).min(right + aside).max(zero).min(one);
        let mut weight = is_seen.select(lengthwise * across * across * within_walls, zero);
        if let Some(radius) = radius {
            let size = self.inverse_radius * radius;
            weight *= (size * size).min(MOST_BODIES);
        }
        self.ahead += weight * (along * (1.0 / ABREAST)).max(zero).min(one);
        self.all += weight;
        self.leftward += weight * aside;
    }

    #[inline(always)]
    pub fn of_lane(&self, lane: usize) -> Vec3 {
        Vec3::new(self.ahead[lane], self.all[lane], self.leftward[lane])
    }
}
