//! Sixteen vectors laid out by axis, and sets of lanes as bits.

use crate::Agent;
use fearless_simd::{f32x16, prelude::*};

pub(super) type Vectors<S, const AXES: usize> = [f32x16<S>; AXES];

/// One vector of each agent. Lanes without an agent hold zeros.
#[inline(always)]
pub(super) fn by_axis<S: Simd, const AXES: usize>(
    simd: S,
    agents: &[Agent],
    vector_of: impl Fn(&Agent) -> [f32; 3],
) -> Vectors<S, AXES> {
    let mut vectors = [f32x16::splat(simd, 0.0); AXES];
    for (lane, agent) in agents.iter().enumerate() {
        for (lanes, along) in vectors.iter_mut().zip(vector_of(agent)) {
            lanes[lane] = along;
        }
    }
    vectors
}

#[inline(always)]
pub(super) fn dot<S: Simd, const AXES: usize>(
    a: Vectors<S, AXES>,
    b: Vectors<S, AXES>,
) -> f32x16<S> {
    let mut sum = a[0] * b[0];
    for axis in 1..AXES {
        sum += a[axis] * b[axis];
    }
    sum
}

#[inline(always)]
pub(super) fn lanes_where(agents: &[Agent], holds: impl Fn(&Agent) -> bool) -> u16 {
    agents.iter().rfold(0, |bits, agent| bits << 1 | u16::from(holds(agent)))
}

/// The numbers of the bits that are set.
#[inline(always)]
pub(super) fn each_lane(mut lanes: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then(|| lanes.trailing_zeros() as usize);
        lanes &= lanes.wrapping_sub(1);
        lane
    })
}
