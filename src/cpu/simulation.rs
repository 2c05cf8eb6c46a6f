//! A scene running on the CPU.

use super::{
    ballistics::pool_of,
    step::{Buffers, Step},
};
use crate::agent::State;
use crate::ballistics::{PoolEntry, Projectile};
use crate::compile::control::{HostState, resume_host_state, save_host_state};
use crate::compile::{Plan, Stage, overlaps, steers_after};
use crate::timing::Instant;
use crate::{Agent, AttributeTable, Counters, Error, Event, Scene, Snapshot, StageTime, event};

/// A scene running on every core of the CPU, with the same rules as a
/// [`Simulation`](crate::Simulation). The same scene and seed always give the same bytes.
#[derive(Clone, Debug)]
pub struct CpuSimulation {
    pub(super) plan: Plan,
    pub(super) state: State,
    pub(super) host: HostState,
    /// Absent before the first step.
    pub(super) buffers: Option<Buffers>,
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
        // A step holds two states, and the sort's lists.
        plan.require_memory(3, 0)?;
        let mut plan = plan.with_routes()?;
        plan.require_twins()?;
        Ok(Self {
            state: plan.take_initial_state()?,
            host: HostState::new(scene),
            buffers: None,
            plan,
            steps_done: 0,
            counters: Counters::default(),
            events: Vec::new(),
        })
    }

    /// Runs `steps` steps.
    pub fn step(&mut self, steps: u64) {
        // Entering the pool of threads costs more than a step of a small scene, so it is done once.
        rayon::scope(|_| (0..steps).for_each(|_| self.run_step(|| ())));
    }

    /// Runs one step and returns the time of each stage.
    pub fn timed_step(&mut self) -> Vec<StageTime> {
        let started = Instant::now();
        let mut binned = started;
        rayon::scope(|_| self.run_step(|| binned = Instant::now()));
        let stages = [("bin", binned - started), ("steer+integrate", binned.elapsed())];
        stages.map(|(name, time)| StageTime { name, time: Some(time), bytes: None }).into()
    }

    /// Runs `steps` steps and returns the events since they were last taken.
    pub fn step_with_events(&mut self, steps: u64) -> Vec<Event> {
        let mut events = self.take_events();
        rayon::scope(|_| {
            for _ in 0..steps {
                self.run_step(|| ());
                events.append(&mut self.events);
            }
        });
        events
    }

    /// The events since they were last taken, by step and then id. Events that were dropped because
    /// too many were waiting are counted in [`Counters`].
    pub fn take_events(&mut self) -> Vec<Event> {
        // Those of live changes come after the others of their step.
        event::sort(&mut self.events);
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

    /// The attributes and the state of every agent.
    pub fn attributes(&self) -> AttributeTable {
        self.plan.report_attributes()(&self.state.sorted_by_id())
    }

    /// The projectiles in flight, by shooter and then oldest first.
    pub fn projectiles(&self) -> Vec<Projectile> {
        PoolEntry::listed(pool_of(&self.state))
    }

    /// Why an agent does what it does in the next step; nothing if no living agent has this id.
    pub fn inspect(&self, id: u32) -> Option<crate::inspection::Inspection> {
        super::inspect(&self.plan, self.state.clone(), id)
    }

    /// Counts the agents that overlap another by more than 1% of their two radii.
    pub fn count_overlapping(&self) -> usize {
        overlaps::count(&self.plan, &self.agents())
    }

    /// What has been counted.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// The whole state. Events that are waiting are not in it.
    pub fn snapshot(&self) -> Snapshot {
        let mut state = self.state.sorted_by_id();
        save_host_state(self, &mut state);
        Snapshot::new(&self.plan, self.steps_done, self.counters, state)
    }

    /// Goes on from a snapshot of the same scene. Events that are waiting are dropped.
    ///
    /// # Errors
    ///
    /// [`Error::Snapshot`] if the snapshot is of another scene. The simulation is then as it was.
    pub fn resume(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        if let Some(scene) = snapshot.with_its_squads(self.scene(), &self.plan) {
            *self = Self::new(&scene)?;
        }
        let state = snapshot.state_for(&self.plan)?;
        resume_host_state(self, &state, &snapshot.markers)?;
        (self.steps_done, self.counters) = (snapshot.steps_done, snapshot.counters);
        self.plan.advance_to(state.step);
        self.state = state;
        self.events.clear();
        Ok(())
    }

    /// Calls `on_binned` once the agents are sorted.
    fn run_step(&mut self, mut on_binned: impl FnMut()) {
        self.plan.population.prepare_for_step(self.steps_done);
        let is_whole = steers_after(self.state.step, self.plan.whole_step_period());
        let buffers = self.buffers.take().unwrap_or_default();
        let mut step = Step::new(&self.plan, &mut self.state, buffers);
        for stage in self.plan.stages().filter(|&stage| is_whole || stage == Stage::Steer) {
            step.run(stage);
            if stage == Stage::Bin {
                on_binned();
            }
        }
        let (counted, raised, buffers) = step.finish();
        (self.buffers, self.steps_done) = (Some(buffers), self.steps_done + 1);
        self.plan.advance_to(self.state.step);
        self.collect(counted, raised);
        self.counters.candidates_per_agent = counted.candidates_per_agent;
    }

    /// Keeps what a step or a live change has counted and raised.
    pub(super) fn collect(&mut self, counted: Counters, mut raised: Vec<Event>) {
        event::sort(&mut raised);
        let room = self.plan.event_capacity() as usize - self.events.len();
        let total = &mut self.counters;
        total.dropped_events += raised.len().saturating_sub(room) as u64;
        let step = self.steps_done;
        self.events.extend(raised.into_iter().take(room).map(|event| Event { step, ..event }));
        total.add(counted);
    }
}
