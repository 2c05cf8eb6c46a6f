//! Weapons and their projectiles. The maths of one shot is in [`crate::ballistics`].

mod aim;
mod cover;
mod damage;
mod fire;
mod fly;
mod landing_grids;

pub(crate) use damage::{TalliedHit, take_hits};
pub(crate) use landing_grids::fill_landing_grids;

use super::{bin::Bins, shared::*};
use crate::agent::State;
use crate::ballistics::PoolEntry;
use crate::compile::Plan;
use crate::{Counters, Event, EventKind};
use rayon::prelude::*;

/// The pool's entries; none before the first step on the CPU.
pub(crate) fn pool_of(state: &State) -> &[PoolEntry] {
    let words = state.shared.get(PoolEntry::POOL).map_or(&[][..], Vec::as_slice);
    PoolEntry::from_words(words)
}

/// An entry of the pool after a step, with what it raised and counted on the way.
#[derive(Clone, Debug, Default)]
pub(crate) struct SteppedEntry {
    pub shot: PoolEntry,
    pub events: Vec<Event>,
    pub hit: Option<TalliedHit>,
    pub counted: Counters,
}

impl SteppedEntry {
    fn raise(&mut self, kind: EventKind, id: u32, position: Vec3) {
        self.events.push(Event::raised(kind, id, position));
    }
}

/// The pool at the start of a step, and who is about to fire. Each entry steps by itself.
pub(crate) struct Pool {
    pub entries: Vec<PoolEntry>,
    shooters: Vec<fire::Shooter>,
}

impl Pool {
    pub fn new(context: &StepContext) -> Self {
        let mut entries = pool_of(context.state).to_vec();
        entries.resize(context.plan.weapons.pool_size as usize, PoolEntry::default());
        Self { shooters: fire::shooters(context, &entries), entries }
    }

    /// The agents that would fire into an entry.
    pub fn shooters_of(&self, index: usize) -> impl Iterator<Item = &fire::Shooter> {
        let first = self.shooters.partition_point(|shooter| shooter.entry < index);
        self.shooters[first..].iter().take_while(move |shooter| shooter.entry == index)
    }

    /// `slack` makes muzzle speeds, times and sizes larger by a fraction, which shows what rounding
    /// could have changed.
    pub fn step_entry(&self, context: &StepContext, index: usize, slack: f32) -> SteppedEntry {
        let mut entry = SteppedEntry { shot: self.entries[index], ..SteppedEntry::default() };
        self.shooters_of(index).for_each(|shooter| shooter.shoot(context.plan, slack, &mut entry));
        if entry.shot.owner != 0 {
            fly::fly(context, slack, &mut entry);
        }
        entry
    }
}

/// The pool after this step, and its hits.
pub(super) fn advance_pool(
    context: &StepContext,
    counted: &mut Counters,
) -> (Vec<PoolEntry>, Vec<TalliedHit>) {
    let pool = Pool::new(context);
    let mut shots = vec![PoolEntry::default(); pool.entries.len()];
    let outcomes = shots.par_iter_mut().enumerate().filter_map(|(index, shot)| {
        let entry = pool.step_entry(context, index, 0.0);
        *shot = entry.shot;
        entry.events.into_iter().for_each(|event| context.queue(event));
        let is_notable = entry.hit.is_some() || entry.counted != Counters::default();
        is_notable.then_some((entry.hit, entry.counted))
    });
    let outcomes: Vec<_> = outcomes.collect();
    outcomes.iter().for_each(|(_, its_own)| counted.add(*its_own));
    (shots, outcomes.into_iter().filter_map(|(hit, _)| hit).collect())
}

fn in_the_world(plan: &Plan, point: Vec3) -> Vec3 {
    if plan.space.wraps { plan.space.wrapped(point).with_z(point.z) } else { point }
}
