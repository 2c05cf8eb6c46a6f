//! How many agents overlap another.

use super::Plan;
use crate::Agent;
use glam::{I64Vec3, Vec3};
use rayon::prelude::*;

/// Two bodies overlap if their distance is below this share of their summed radii. Above it, they
/// at most touch.
const OVERLAP_THRESHOLD: f32 = 0.99;
/// Bounds the work where a few huge agents make the cells far too large for the rest.
const MAX_EXAMINED_IN_A_CELL: usize = 4096;

pub(crate) fn count(plan: &Plan, agents: &[Agent]) -> usize {
    // In a plane, bodies overlap whatever their heights.
    let axes = Vec3::new(1.0, 1.0, plan.space.volume.into());
    let body = |agent: &Agent| {
        (Vec3::from(agent.position) * axes, plan.spawner().radius_of(agent) * OVERLAP_THRESHOLD)
    };
    let mut bodies: Vec<_> = agents.par_iter().map(body).collect();
    let widest = 2.0 * bodies.iter().map(|&(_, radius)| radius).fold(1e-6, f32::max);
    let across = (plan.space.size / widest).floor().max(Vec3::ONE);
    let cell_size = (plan.space.size / across).max(Vec3::splat(widest));
    let cell = |at: Vec3| {
        ((at - plan.space.origin) / cell_size).floor().clamp_length_max(1e15).as_i64vec3()
    };
    let wraps = plan.space.wraps;
    let key =
        |cell: I64Vec3| if wraps { cell.rem_euclid(across.as_i64vec3()) } else { cell }.to_array();
    bodies.par_sort_by_cached_key(|&(at, _)| key(cell(at)));
    let keys: Vec<_> = bodies.par_iter().map(|&(at, _)| key(cell(at))).collect();

    let overlaps = |&(index, &(at, radius)): &(usize, &(Vec3, f32))| {
        let side = |n: i64| I64Vec3::new(n % 3 - 1, n / 3 % 3 - 1, [0, -1, 1][n as usize / 9]);
        (0..if plan.space.volume { 27 } else { 9 }).map(|n| key(cell(at) + side(n))).any(|wanted| {
            let first = keys.partition_point(|key| *key < wanted);
            let inside = (first..keys.len()).take_while(|&other| keys[other] == wanted);
            inside.take(MAX_EXAMINED_IN_A_CELL).any(|other| {
                let (there, its_radius) = bodies[other];
                other != index
                    && plan.space.offset_between(at, there).length() < radius + its_radius
            })
        })
    };
    bodies.par_iter().enumerate().filter(overlaps).count()
}
