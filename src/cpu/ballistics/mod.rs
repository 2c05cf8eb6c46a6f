//! Weapons and their projectiles. The maths of one shot is in [`crate::ballistics`].

mod fire;
mod fly;
mod spots;

pub(crate) use spots::chart_spots;

use super::{bin::Bins, shared::*};
use crate::agent::State;
use crate::ballistics::Round;
use crate::scene::{Edges, plan::Plan};
use rayon::prelude::*;

/// The pool's slots; none before the first step on the CPU.
pub(crate) fn pool_of(state: &State) -> &[Round] {
    let words = state.shared.get(Round::POOL).map_or(&[][..], Vec::as_slice);
    Round::in_words(words)
}

/// The pool after this step, and how many shots found no slot. `slack` makes muzzle speeds, times
/// and sizes larger by a share, which shows what rounding could have changed.
pub(crate) fn advance_pool(moment: &Moment, bins: Option<&Bins>, slack: f32) -> (Vec<Round>, u64) {
    let mut pool = pool_of(moment.state).to_vec();
    pool.resize(moment.plan.arsenal.slots as usize, Round::default());
    let blocked = fire::fire(moment, &mut pool, slack);
    let flying = pool.par_iter_mut().filter(|round| round.owner != 0);
    flying.for_each(|round| *round = fly::fly(moment, bins, *round, slack));
    (pool, blocked)
}

fn in_the_world(plan: &Plan, point: Vec3) -> Vec3 {
    if plan.edges() == Edges::Wrap { plan.wrapped(point).with_z(point.z) } else { point }
}
