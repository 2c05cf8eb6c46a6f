//! The agents of a group that flocks, laid out by field.

use super::vectors::{Vectors, by_axis, each_lane};
use super::walks::Walks;
use crate::Agent;
use crate::compile::Flocking;
use crate::cpu::shared::*;
use fearless_simd::{f32x16, prelude::*};

/// The agents of one group among those of a batch. The lanes of others hold finite numbers.
pub(super) struct Members<'a, S: Simd, const AXES: usize> {
    pub group: u32,
    /// The whole batch.
    pub agents: &'a [Agent],
    pub position: Vectors<S, AXES>,
    pub velocity: Vectors<S, AXES>,
    /// Zeros unless some behaviour has a field of view.
    pub forward: Vectors<S, AXES>,
    pub max_speed: f32x16<S>,
    pub max_acceleration: f32x16<S>,
    pub steps_held: f32x16<S>,
}

impl<'a, S: Simd, const AXES: usize> Members<'a, S, AXES> {
    /// `lanes` has a bit for each member among the `agents`.
    #[inline(always)]
    pub fn new(
        simd: S,
        walks: &Walks<S, AXES>,
        agents: &'a [Agent],
        lanes: u16,
        flocking: &Flocking,
    ) -> Self {
        let (plan, state) = (walks.context.plan, &*walks.context.state);
        let Agent { id, group, .. } = agents[lanes.trailing_zeros() as usize];
        let (planned, zero) = (&plan.groups[group as usize], f32x16::splat(simd, 0.0));
        let limits = planned.limits.of(plan.seed, id);
        let mut members = Self {
            group,
            agents,
            position: walks.positions,
            velocity: by_axis(simd, agents, |agent| agent.velocity),
            forward: [zero; AXES],
            max_speed: zero + limits.max_speed,
            max_acceleration: zero + limits.max_acceleration,
            steps_held: zero + planned.rate.steps as f32,
        };
        for lane in each_lane(if plan.features.variety { lanes } else { 0 }) {
            let limits = planned.limits.of(plan.seed, agents[lane].id);
            members.max_speed[lane] = limits.max_speed;
            members.max_acceleration[lane] = limits.max_acceleration;
        }
        if plan.scene.group[group as usize].motor.handling().is_kinematic() {
            members.max_acceleration = members.max_speed;
        }
        for lane in each_lane(if planned.rate.distant.is_some() { lanes } else { 0 }) {
            members.steps_held[lane] = plan.steps_held(group, agents[lane].position.into()) as f32;
        }
        let is_narrow = flocking.sights.iter().any(|sight| sight.min_cosine.is_some());
        for lane in each_lane(if is_narrow { lanes } else { 0 }) {
            let memory = state.memory_of(walks.first + lane);
            let forward = forward_of(plan, &agents[lane], memory, members.max_speed[lane]);
            (0..AXES).for_each(|axis| members.forward[axis][lane] = forward[axis]);
        }
        members
    }
}
