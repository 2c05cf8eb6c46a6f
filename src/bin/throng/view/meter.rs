//! Samples of what a step costs, and the simulation's counters. Nothing here waits for the GPU.

use std::collections::VecDeque;
use std::time::{Duration, Instant};
use throng::{Counters, Error, Pending, Simulation, StageTime, TimedStep, wgpu};

/// A timed step takes a submission for each stage, so only a few steps are timed.
const BETWEEN_SAMPLES: Duration = Duration::from_millis(250);
pub(super) const SAMPLES: usize = 60;

#[derive(Default)]
pub(super) struct Meter {
    /// The oldest first.
    pub samples: VecDeque<Vec<StageTime>>,
    pub counters: Counters,
    sampled: Option<Instant>,
    counted_step: u64,
    timed_steps: VecDeque<TimedStep>,
    counting: Option<Pending<Counters>>,
}

impl Meter {
    /// Submits one timed step if a sample is due, and returns the number of steps submitted.
    pub fn sample(&mut self, simulation: &mut Simulation, paused: bool) -> Result<u32, Error> {
        if !paused && self.sampled.is_some_and(|last| last.elapsed() < BETWEEN_SAMPLES) {
            return Ok(0);
        }
        self.timed_steps.push_back(simulation.submit_timed_step()?);
        self.sampled = Some(Instant::now());
        Ok(1)
    }

    /// Requests the counters, unless a request is under way or they were read at this step.
    pub fn count(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        simulation: &Simulation,
    ) -> Result<(), Error> {
        if self.counting.is_none() && self.counted_step != simulation.steps_done() {
            self.counting = Some(simulation.request_counters(encoder)?);
            self.counted_step = simulation.steps_done();
        }
        Ok(())
    }

    /// Takes the results that are ready.
    pub fn collect(&mut self) -> Result<(), Error> {
        while let Some(step) = self.timed_steps.front_mut()
            && let Some(stages) = step.get()?
        {
            self.timed_steps.pop_front();
            self.samples.push_back(stages);
        }
        self.samples.drain(..self.samples.len().saturating_sub(SAMPLES));
        if let Some(counters) = self.counting.as_ref().map(Pending::get).transpose()?.flatten() {
            (self.counters, self.counting) = (counters, None);
        }
        Ok(())
    }

    pub fn awaits_results(&self) -> bool {
        !self.timed_steps.is_empty() || self.counting.is_some()
    }

    /// The GPU's time for the last step that was timed, if it has timestamps.
    pub fn step_time(&self) -> Option<Duration> {
        self.samples.back()?.iter().filter_map(|stage| stage.time).reduce(|sum, time| sum + time)
    }
}
