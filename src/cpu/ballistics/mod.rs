//! Weapons and their projectiles. The maths of one shot is in [`crate::ballistics`].

mod fire;
mod fly;
mod landing_grids;

pub(crate) use landing_grids::fill_landing_grids;

use super::{bin::Bins, shared::*};
use crate::agent::State;
use crate::ballistics::PoolEntry;
use crate::compile::Plan;
use rayon::prelude::*;

/// The pool's entries; none before the first step on the CPU.
pub(crate) fn pool_of(state: &State) -> &[PoolEntry] {
    let words = state.shared.get(PoolEntry::POOL).map_or(&[][..], Vec::as_slice);
    PoolEntry::from_words(words)
}

/// The pool after this step, and how many shots found no free entry. `slack` makes muzzle speeds,
/// times and sizes larger by a fraction, which shows what rounding could have changed.
pub(crate) fn advance_pool(context: &StepContext, slack: f32) -> (Vec<PoolEntry>, u64) {
    let mut pool = pool_of(context.state).to_vec();
    pool.resize(context.plan.weapons.pool_size as usize, PoolEntry::default());
    let blocked = fire::fire(context, &mut pool, slack);
    let flying = pool.par_iter_mut().filter(|projectile| projectile.owner != 0);
    flying.for_each(|projectile| {
        *projectile = fly::fly(context, context.bins.as_ref(), *projectile, slack)
    });
    (pool, blocked)
}

fn in_the_world(plan: &Plan, point: Vec3) -> Vec3 {
    if plan.space.wraps { plan.space.wrapped(point).with_z(point.z) } else { point }
}
