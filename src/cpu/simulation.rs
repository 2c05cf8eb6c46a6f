//! A scene running on the CPU.

use super::ballistics::{advance_pool, pool_of};
use super::{bin::Bins, population::renew, shared::*, steer::advance};
use crate::agent::{CANDIDATE_SAMPLING, State};
use crate::ballistics::{Projectile, Round};
use crate::scene::plan::Plan;
use crate::{Agent, Counters, Error, Event, Scene, Snapshot, StageTime, event};
use rayon::prelude::*;
use std::sync::Arc;
use std::time::Instant;

/// Agents that one task advances.
const BATCH: usize = 256;

/// A scene running on every core of the CPU, with the same rules as a
/// [`Simulation`](crate::Simulation). The same scene and seed always give the same bytes.
#[derive(Clone, Debug)]
pub struct CpuSimulation {
    pub(crate) plan: Plan,
    state: State,
    steps_done: u64,
    counters: Counters,
    events: Vec<Event>,
}

impl CpuSimulation {
    /// Checks the scene and spawns its agents. Each custom behaviour in use needs a Rust twin.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] if the scene is wrong, or a twin is missing.
    pub fn new(scene: &Scene) -> Result<Self, Error> {
        let plan = Plan::without_routes(scene)?;
        // A step holds the old state, the sorted one and the new.
        plan.require_memory(3, 0)?;
        let mut plan = plan.with_routes()?;
        plan.require_twins()?;
        Ok(Self {
            state: plan.take_initial_state()?,
            plan,
            steps_done: 0,
            counters: Counters::default(),
            events: Vec::new(),
        })
    }

    /// Runs `steps` steps.
    pub fn step(&mut self, steps: u64) {
        // Entering the pool of threads costs more than a step of a small scene, so it is done once.
        rayon::scope(|_| (0..steps).for_each(|_| drop(self.timed_step())));
    }

    /// Runs one step and returns the time of each stage.
    pub fn timed_step(&mut self) -> Vec<StageTime> {
        let started = Instant::now();
        self.plan.turnover.prepare_for_step(self.steps_done);
        let bins = Bins::sort(&self.plan, &mut self.state);
        let binned = Instant::now();
        self.advance_all(bins.as_ref());
        let stages = [("bin", binned - started), ("steer+integrate", binned.elapsed())];
        stages.map(|(name, time)| StageTime { name, time: Some(time), bytes: None }).into()
    }

    /// Runs `steps` steps and returns the events since they were last taken.
    pub fn step_with_events(&mut self, steps: u64) -> Vec<Event> {
        let mut events = self.take_events();
        rayon::scope(|_| {
            for _ in 0..steps {
                self.timed_step();
                events.append(&mut self.events);
            }
        });
        events
    }

    /// The events since they were last taken, by step and then id. Those that found too many
    /// waiting are counted in [`Counters`].
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// Steps run so far.
    pub fn steps_done(&self) -> u64 {
        self.steps_done
    }

    /// Every agent, in the order of their ids.
    pub fn agents(&self) -> Vec<Agent> {
        self.plan.report()(self.state.sorted_by_id())
    }

    /// The projectiles in flight, by shooter and then oldest first.
    pub fn projectiles(&self) -> Vec<Projectile> {
        Round::listed(pool_of(&self.state))
    }

    /// Why an agent does what it does in the next step; nothing if no living agent has this id.
    pub fn inspect(&self, id: u32) -> Option<crate::inspect::Inspection> {
        super::inspect(&self.plan, self.state.clone(), id)
    }

    /// What has been counted.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// The whole state. Events that are waiting are not in it.
    pub fn snapshot(&self) -> Snapshot {
        let mut state = self.state.sorted_by_id();
        self.plan.turnover.save(&mut state);
        Snapshot::new(&self.plan, self.steps_done, self.counters, state)
    }

    /// Goes on from a snapshot of the same scene. Events that are waiting are dropped.
    ///
    /// # Errors
    ///
    /// [`Error::Snapshot`] if it is of another scene. The simulation is then as it was.
    pub fn resume(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        snapshot.check_against(&self.plan)?;
        if let Some((routes, given)) =
            self.plan.routes.as_ref().zip(self.plan.given_in(&snapshot.state))
        {
            let routes = routes.with_goals(&self.plan, given.goals.values(), given.spare);
            self.plan.routes = Some(routes.map_err(|fault| Error::Snapshot(fault.cause))?.into());
        }
        let markers = self.plan.targets.markers.iter_mut().zip(&snapshot.markers);
        markers.for_each(|((_, at), saved)| *at = *saved);
        (self.steps_done, self.counters) = (snapshot.steps_done, snapshot.counters);
        self.plan.turnover.resume(&snapshot.state);
        self.state = snapshot.state.clone();
        self.events.clear();
        Ok(())
    }

    fn advance_all(&mut self, bins: Option<&Bins>) {
        let moment = Moment::new(&self.plan, &self.state);
        let slots = self.plan.memory_slots as usize;
        let mut next = self.state.clone();
        let mut memories: Vec<&mut [Vec4]> =
            next.memory.chunks_mut((BATCH * slots).max(1)).collect();
        memories.resize_with(next.agents.len().div_ceil(BATCH), Default::default);

        let batches = next.agents.par_chunks_mut(BATCH).zip(memories);
        let tallies = batches.map_init(Neighbours::default, |neighbours, (agents, memory)| {
            let mut tally = Tally::default();
            for (index, agent) in agents.iter_mut().enumerate() {
                if let Some(bins) = bins {
                    bins.sweep(&moment, agent, neighbours);
                    tally.count(neighbours, index);
                }
                let memory = &mut memory[index * slots..][..slots];
                let (moved, mishaps) = advance(&moment, agent, memory, neighbours);
                *agent = moved;
                tally.capped += mishaps.capped;
                tally.contacts += u64::from(mishaps.touched);
            }
            tally
        });
        let tally = tallies.reduce(Tally::default, Tally::merged);
        self.counters.worst_overlap = self.counters.worst_overlap.max(moment.worst_overlap());

        if !self.plan.arsenal.guns.is_empty() {
            let (pool, blocked) = advance_pool(&moment, bins, 0.0);
            Arc::make_mut(&mut next.shared)
                .insert(Round::POOL.into(), bytemuck::cast_slice(&pool).to_vec());
            self.counters.blocked_shots += blocked;
        }
        if self.plan.turnover.is_changing() {
            self.counters.blocked_spawns += u64::from(renew(&moment, &mut next));
        }
        super::routes::watch_goals(&moment, &mut next);
        let mut raised = moment.events.into_inner().unwrap_or_default();
        event::sort(&mut raised);
        let room = self.plan.event_capacity() as usize - self.events.len();
        self.counters.dropped_events += raised.len().saturating_sub(room) as u64;
        let step = self.steps_done + 1;
        self.events.extend(raised.into_iter().take(room).map(|event| Event { step, ..event }));

        self.counters.unreachable += moment.unreachable.into_inner();
        self.counters.arrived += moment.arrived.into_inner();
        self.counters.capped_searches += tally.capped + moment.capped.into_inner();
        self.counters.wall_contacts += tally.contacts;
        self.counters.candidates_per_agent = tally.candidates as f32 / tally.searches.max(1) as f32;
        next.step = next.step.wrapping_add(1);
        self.state = next;
        self.steps_done += 1;
    }
}

#[derive(Default)]
struct Tally {
    capped: u64,
    contacts: u64,
    searches: u64,
    candidates: u64,
}

impl Tally {
    fn count(&mut self, neighbours: &Neighbours, index: usize) {
        self.capped += u64::from(neighbours.capped);
        if index.is_multiple_of(CANDIDATE_SAMPLING as usize) {
            self.searches += u64::from(neighbours.searches);
            self.candidates += u64::from(neighbours.all_candidates);
        }
    }

    fn merged(self, other: Self) -> Self {
        Self {
            capped: self.capped + other.capped,
            contacts: self.contacts + other.contacts,
            searches: self.searches + other.searches,
            candidates: self.candidates + other.candidates,
        }
    }
}
