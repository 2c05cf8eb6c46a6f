//! How much work goes into one submission.

use std::time::Duration;

/// Windows resets a driver whose submission runs for two seconds, so stay well below that.
const SUBMISSION_TIME: Duration = Duration::from_millis(100);

/// The units of work, such as steps, in a submission, adjusted to the time that they take.
#[derive(Debug)]
pub(crate) struct BatchSize {
    units: u32,
    most: u32,
}

impl BatchSize {
    pub fn up_to(most: u32) -> Self {
        Self { units: 1, most }
    }

    /// How many units the next submission may hold.
    pub fn units(&self) -> u32 {
        self.units
    }

    /// The size at most doubles, since cheap work may be about to get costly: a crowd gathers, or
    /// the route solver's front widens.
    pub fn adjust(&mut self, done: u32, took: Duration) {
        let fitting = SUBMISSION_TIME.div_duration_f32(took) * done as f32;
        self.units = (fitting as u32).clamp(1, self.most.min(2 * self.units));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn submissions_grow_slowly_and_shrink_at_once() {
        let mut batch_size = BatchSize::up_to(8);
        let sizes = [0, 0, 1, 1, 1, 30, 30, 900, 900, 1].map(|milliseconds_each| {
            let units = batch_size.units();
            batch_size.adjust(units, Duration::from_millis(milliseconds_each) * units);
            units
        });
        assert_eq!(sizes, [1, 2, 4, 8, 8, 8, 3, 3, 1, 1]);
    }
}
