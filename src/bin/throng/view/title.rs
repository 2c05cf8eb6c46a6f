//! The window's title: the scene, the step and how fast it runs.

use indicatif::HumanCount;
use std::time::{Duration, Instant};

const BETWEEN_UPDATES: Duration = Duration::from_millis(500);
/// Below this share of real time, the title says how slow the simulation is.
const SLOW: f32 = 0.9;

pub(super) struct Title {
    subject: String,
    /// When, and at which step, the frames now being counted began.
    since: Option<(Instant, u64)>,
    frames: u32,
}

impl Title {
    pub fn new(name: &str, agents: u32) -> Self {
        let noun = if agents == 1 { "agent" } else { "agents" };
        let subject = format!("Throng | {name} | {} {noun}", HumanCount(agents.into()));
        Self { subject, since: None, frames: 0 }
    }

    /// Counts a frame, and gives the new title when it is time for one.
    pub fn after_frame(
        &mut self,
        now: Instant,
        step: u64,
        dt: f32,
        paused: bool,
    ) -> Option<String> {
        self.frames += 1;
        let pace = match self.since {
            _ if paused => " | paused".into(),
            None => String::new(),
            Some((began, _)) if now - began < BETWEEN_UPDATES => return None,
            Some((began, first_step)) => {
                let seconds = (now - began).as_secs_f32();
                let (steps, rate) = ((step - first_step) as f32, self.frames as f32 / seconds);
                match steps * dt / seconds {
                    // One step more or less in the count is chance, not slowness.
                    speed if speed + dt / seconds < SLOW => {
                        format!(" | {rate:.0} fps | {speed:.2}x real time")
                    }
                    _ => format!(" | {rate:.0} fps"),
                }
            }
        };
        (self.since, self.frames) = ((!paused).then_some((now, step)), 0);
        Some(format!("{} | step {step}{pace}", self.subject))
    }
}
