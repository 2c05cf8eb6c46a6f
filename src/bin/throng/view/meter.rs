//! Samples of what a step costs, and the simulation's counters.

use std::collections::VecDeque;
use std::time::{Duration, Instant};
use throng::{Counters, Error, Simulation, StageTime};

/// A timed step waits for the GPU, so only a few steps are timed.
const BETWEEN_SAMPLES: Duration = Duration::from_millis(250);
pub(super) const SAMPLES: usize = 60;

#[derive(Default)]
pub(super) struct Meter {
    /// The oldest first.
    pub samples: VecDeque<Vec<StageTime>>,
    pub counters: Counters,
    sampled: Option<Instant>,
    counted_step: u64,
}

impl Meter {
    /// Runs and times one step if a sample is due, and returns the number of steps run.
    pub fn sample(&mut self, simulation: &mut Simulation, paused: bool) -> Result<u32, Error> {
        if !paused && self.sampled.is_some_and(|last| last.elapsed() < BETWEEN_SAMPLES) {
            return Ok(0);
        }
        self.samples.push_back(simulation.timed_step()?);
        self.samples.drain(..self.samples.len().saturating_sub(SAMPLES));
        self.sampled = Some(Instant::now());
        self.count(simulation).map(|()| 1)
    }

    /// Reads the counters, unless they were already read at this step.
    pub fn count(&mut self, simulation: &Simulation) -> Result<(), Error> {
        if self.counted_step != simulation.steps_done() {
            (self.counters, self.counted_step) = (simulation.counters()?, simulation.steps_done());
        }
        Ok(())
    }
}
