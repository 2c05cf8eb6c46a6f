//! A bar on standard error for long work. It shows only on a terminal.

use crate::failure::Failure;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::time::{Duration, Instant};

const TIME_BETWEEN_UPDATES: Duration = Duration::from_millis(200);

pub struct Progress {
    bar: ProgressBar,
    steps_between_updates: u64,
}

impl Progress {
    pub fn new(what: &str, total: u64) -> Self {
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {pos}/{len}, {eta} left");
        let bar = ProgressBar::new(total)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_prefix(what.to_owned())
            .with_finish(ProgressFinish::AndClear);
        Self { bar, steps_between_updates: 1 }
    }

    pub fn advance(&self, done: u64) {
        self.bar.inc(done);
    }

    /// Hands `steps` steps to `run` in portions, and moves the bar after each.
    pub fn run(
        &mut self,
        steps: u64,
        mut run: impl FnMut(u64) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut left = steps;
        while left > 0 {
            let (portion, started) = (left.min(self.steps_between_updates), Instant::now());
            run(portion)?;
            let fitting = TIME_BETWEEN_UPDATES.div_duration_f64(started.elapsed()) * portion as f64;
            self.steps_between_updates = (fitting as u64).clamp(1, 4096);
            self.advance(portion);
            left -= portion;
        }
        Ok(())
    }

    /// Hides the bar while `write` uses the terminal.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }
}
