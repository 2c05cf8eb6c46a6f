//! Compares the GPU's pool of projectiles with the reference, entry by entry.

use super::{Mismatch, TOLERANCE, Verdict};
use crate::agent::State;
use crate::ballistics::PoolEntry;
use crate::compile::Plan;
use crate::cpu::ballistics::{advance_pool, pool_of};
use crate::cpu::shared::StepContext;
use std::cell::LazyCell;

/// The share by which rounding may have changed a speed, a time or a size.
const ROUNDING_ERROR: f32 = 2e-5;

pub(super) fn compare(
    context: &StepContext,
    expected: &State,
    after: &State,
    verdict: &mut Verdict,
) {
    let plan = context.plan;
    if plan.weapons.of_groups.is_empty() {
        return;
    }
    let pool = |slack| advance_pool(context, slack).0;
    let nudged = LazyCell::new(|| [pool(-ROUNDING_ERROR), pool(ROUNDING_ERROR)]);
    for (entry, (expected, found)) in pool_of(expected).iter().zip(pool_of(after)).enumerate() {
        if expected.owner == 0 && found.owner == 0 {
            continue;
        }
        verdict.compared += 1;
        let errors = differences(plan, expected, found);
        if errors.is_some_and(|errors| errors.iter().all(|error| error.abs() <= 1.0)) {
            continue;
        }
        let others = nudged.iter().map(|pool| differences(plan, &pool[entry], found));
        let all = Vec::from_iter(others.chain([errors]).flatten());
        let is_between = |which: usize| {
            all.iter().any(|errors| errors[which] <= 1.0)
                && all.iter().any(|errors| errors[which] >= -1.0)
        };
        if (0..COMPARED_NUMBERS).all(is_between) {
            verdict.on_threshold += 1;
        } else {
            let how =
                format!("step {}, projectile {entry}: GPU {found:?}; CPU {expected:?}", after.step);
            verdict.mismatches.push(Mismatch(how));
        }
    }
}

const COMPARED_NUMBERS: usize = 12;

/// Each number's difference in units of its tolerance; `None` if the entries are not the same shot.
fn differences(plan: &Plan, a: &PoolEntry, b: &PoolEntry) -> Option<[f32; COMPARED_NUMBERS]> {
    if (a.owner, a.shooter, a.age) != (b.owner, b.shooter, b.age) {
        return None;
    }
    let (speed, time) = (a.velocity.length().max(1.0), a.landing_time.max(1.0));
    let length = speed * time + a.position.abs().max_element() * 0.01;
    let landing = plan.space.offset_between(a.landing.extend(0.0), b.landing.extend(0.0)) / length;
    let vectors = [
        (b.start - a.start) / length,
        (b.velocity - a.velocity) / speed,
        plan.space.offset_between(a.position, b.position) / length,
        landing.with_z((b.landing_time - a.landing_time) / time),
    ];
    Some(std::array::from_fn(|which| vectors[which / 3][which % 3] / TOLERANCE))
}
