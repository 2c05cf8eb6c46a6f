//! The rest of a plain flock's step in lanes: the blend, the point motor and the move.

use super::members::Members;
use super::sums::Sums;
use super::vectors::{dot, each_lane};
use crate::Agent;
use crate::compile::{AgentField, Plan};
use crate::cpu::motors::edges::FURTHEST;
use crate::cpu::{batches::Batch, shared::*};
use crate::scene::{Edges, Integrator, Motor};
use fearless_simd::{f32x16, mask32x16, prelude::*};
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

/// Vectors in the plane.
type Flat<S> = [f32x16<S>; 2];

/// Whether a group in a plane only flocks, as points with nothing in their way or their memory.
pub(super) fn is_plain(plan: &Plan, group: u32) -> bool {
    let planned = &plan.groups[group as usize];
    planned.flocking.is_some_and(|flocking| flocking.is_all_steering)
        && planned.avoidance.is_none()
        && matches!(plan.scene.group[group as usize].motor, Motor::Point(_))
        && plan.obstacles.is_empty()
        && plan.memory.width == u32::from(plan.memory.has(AgentField::Wish))
}

/// Moves the lanes that are `ready`, and returns those that it has moved. The ones that are
/// `holding` use the wish in their memory, and the others their sums.
#[inline(always)]
pub(super) fn advance<S: Simd, const AXES: usize>(
    simd: S,
    plan: &Plan,
    members: &Members<S, AXES>,
    sums: &Sums<S, AXES>,
    [ready, holding]: [u16; 2],
    batch: &mut Batch,
) -> u16 {
    let (group, dt) = (&plan.groups[members.group as usize], plan.scene.dt);
    let mut wish = [f32x16::splat(simd, 0.0); 2];
    if ready & !holding != 0 {
        wish = blended(simd, plan, members, sums);
    }
    for lane in each_lane(ready & holding) {
        (wish[0][lane], wish[1][lane]) = (batch.memory[lane].x, batch.memory[lane].y);
    }

    let (allowed, decay) =
        (limited(simd, wish, members.max_acceleration), (-group.limits.drag * dt).exp());
    let before = flat(&members.velocity);
    let velocity = [(before[0] + allowed[0] * dt) * decay, (before[1] + allowed[1] * dt) * decay];
    let velocity = limited(simd, velocity, members.max_speed);
    let travel = if plan.scene.integrator == Integrator::Explicit { before } else { velocity };
    let position = [members.position[0] + travel[0] * dt, members.position[1] + travel[1] * dt];
    let (low, high) = match plan.edges() {
        Edges::Open => (-FURTHEST, FURTHEST),
        _ => (plan.space.origin, plan.space.origin + plan.space.size),
    };
    let mut inside = mask32x16::from_bitmask(simd, ready.into());
    for axis in 0..2 {
        inside &= position[axis].simd_ge(low[axis]) & position[axis].simd_lt(high[axis]);
    }
    let rest_speed = members.max_speed * REST_SPEED_SHARE;
    let moving = dot(velocity, velocity).simd_gt((rest_speed * rest_speed).max(TINY)).to_bitmask();
    let (bearing, moved) = (bearing(simd, velocity), inside.to_bitmask() as u16);

    for lane in each_lane(moved) {
        let start = &members.agents[lane];
        batch.agents[lane] = Agent {
            position: [position[0][lane], position[1][lane], 0.0],
            velocity: [velocity[0][lane], velocity[1][lane], 0.0],
            orientation: if moving >> lane & 1 == 1 { bearing[lane] } else { start.orientation },
            rotation: 0.0,
            ..*start
        };
    }
    for lane in each_lane(if batch.memory.is_empty() { 0 } else { moved & !holding }) {
        batch.memory[lane] = Vec4::new(wish[0][lane], wish[1][lane], 0.0, 0.0);
    }
    moved
}

#[inline(always)]
fn blended<S: Simd, const AXES: usize>(
    simd: S,
    plan: &Plan,
    members: &Members<S, AXES>,
    sums: &Sums<S, AXES>,
) -> Flat<S> {
    let (most, zero) = (members.max_acceleration, f32x16::splat(simd, 0.0));
    let Some(flocking) = &plan.groups[members.group as usize].flocking else { return [zero; 2] };
    let response = (members.steps_held * plan.scene.dt).max(flocking.time_to_target);
    let (mut cohesion, mut alignment) = ([zero; 2], [zero; 2]);
    for axis in 0..2 {
        let middle = sums.offsets[axis] / sums.offset_count.max(1.0);
        let change = sums.velocities[axis] / sums.velocity_count.max(1.0) - members.velocity[axis];
        cohesion[axis] = middle * flocking.cohesion_strength;
        alignment[axis] = sums.velocity_count.simd_gt(0.0).select(change / response, zero);
    }
    let mut sum = [zero; 2];
    for (part, weight) in [flat(&sums.push), cohesion, alignment].into_iter().zip(flocking.weights)
    {
        let part = limited(simd, part, most);
        sum = [sum[0] + part[0] * weight, sum[1] + part[1] * weight];
    }
    limited(simd, sum, most)
}

#[inline(always)]
fn flat<S: Simd>(vectors: &[f32x16<S>]) -> Flat<S> {
    [vectors[0], vectors[1]]
}

#[inline(always)]
fn limited<S: Simd>(simd: S, vector: Flat<S>, most: f32x16<S>) -> Flat<S> {
    let squared = dot(vector, vector);
    let share = most / squared.max(TINY).sqrt();
    let share = squared.simd_gt(most * most).select(share, f32x16::splat(simd, 1.0));
    [vector[0] * share, vector[1] * share]
}

/// The series of `bearing` in `shaders/shared/angles.wgsl`.
#[inline(always)]
fn bearing<S: Simd>(simd: S, [x, y]: Flat<S>) -> f32x16<S> {
    let (small, large, zero) =
        (x.abs().min(y.abs()), x.abs().max(y.abs()), f32x16::splat(simd, 0.0));
    let from_diagonal = small.simd_gt(large * 0.414_213_57);
    let slope = from_diagonal.select(small - large, small)
        / from_diagonal.select(small + large, large).max(1e-37);
    let (square, mut tail) = (slope * slope, zero);
    for odd in [15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0] {
        tail = (zero + 1.0 / odd) - square * tail;
    }
    let in_octant = slope - slope * square * tail + from_diagonal.select(zero + FRAC_PI_4, zero);
    let in_quadrant = y.abs().simd_gt(x.abs()).select(-in_octant + FRAC_PI_2, in_octant);
    let in_half = x.simd_lt(0.0).select(-in_quadrant + PI, in_quadrant);
    y.simd_lt(0.0).select(-in_half, in_half)
}
