//! Timing one running scene.

use super::copy::copy_ms;
use crate::failure::Failure;
use crate::progress::Progress;
use std::time::{Duration, Instant};
use throng::{Agent, Counters, Gpu, Scene, Simulate, StageTime};

/// Short steps are timed several at once, so that waiting for the GPU is not what gets measured.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(5);
const MAX_STEPS_IN_A_SAMPLE: f64 = 64.0;

pub struct Measurement {
    pub agents: usize,
    pub step: Timing,
    pub stages: Vec<Stage>,
    pub gpu_bytes: Option<u64>,
    pub dispatches: Option<usize>,
    pub counters: Counters,
}

pub struct Stage {
    pub name: &'static str,
    /// Absent if the device could not time it.
    pub time: Option<Timing>,
    /// Bytes read and written. Absent on the CPU, as is `copy_ms`.
    pub bytes: Option<u64>,
    /// The time of a plain copy that moves as many bytes.
    pub copy_ms: Option<f64>,
}

impl Stage {
    pub fn times_a_copy(&self) -> Option<f64> {
        Some(self.time?.median / self.copy_ms?)
    }
}

/// Milliseconds: the median, and the distance between the quartiles.
#[derive(Clone, Copy)]
pub struct Timing {
    pub median: f64,
    pub spread: f64,
}

impl Timing {
    fn of(mut times: Vec<Duration>) -> Self {
        times.sort_unstable();
        let quantile = |share: f64| {
            let at = share * (times.len() - 1) as f64;
            let [below, above] = [at.floor(), at.ceil()].map(|at| times[at as usize].as_secs_f64());
            (below + (above - below) * at.fract()) * 1e3
        };
        Self { median: quantile(0.5), spread: quantile(0.75) - quantile(0.25) }
    }
}

impl Measurement {
    /// Times whole steps by the wall clock, and then as many again by stage. Each sample is the
    /// mean over a `cycle` of steps, or several.
    pub fn take(
        running: &mut dyn Simulate,
        gpu: Option<&Gpu>,
        cycle: u32,
        warm_up: u64,
        samples: u64,
        progress: &mut Progress,
    ) -> Result<Self, Failure> {
        let before = running.agents()?;
        progress.run(warm_up, |steps| Ok(running.step(steps)?))?;

        let (mut times, mut batch) = (Vec::new(), 1);
        for _ in 0..samples {
            let started = Instant::now();
            running.step((batch * cycle).into())?;
            let time = started.elapsed() / (batch * cycle);
            batch = SHORTEST_SAMPLE.div_duration_f64(time * cycle).clamp(1.0, MAX_STEPS_IN_A_SAMPLE)
                as u32;
            times.push(time);
            progress.advance(1);
        }
        let counters = running.counters()?;

        let mut timed_steps = Vec::new();
        for _ in 0..samples {
            timed_steps.push(timed_cycle(running, cycle)?);
            progress.advance(1);
        }
        let stages = timed_steps[0].iter().enumerate().map(|(index, stage)| {
            let times: Option<_> = timed_steps.iter().map(|stages| stages[index].time).collect();
            let copy = gpu.zip(stage.bytes).map(|(gpu, bytes)| copy_ms(gpu, bytes)).transpose()?;
            let time = times.map(Timing::of);
            Ok(Stage { name: stage.name, time, bytes: stage.bytes, copy_ms: copy })
        });

        let after = running.agents()?;
        check_movement(&before, &after)?;
        Ok(Self {
            agents: before.len().max(after.len()),
            step: Timing::of(times),
            stages: stages.collect::<Result<_, Failure>>()?,
            gpu_bytes: running.gpu_bytes(),
            dispatches: running.gpu_dispatches(),
            counters,
        })
    }
}

/// The steps after which the scene's rates of steering repeat, as far as that is worth waiting for.
pub fn steering_cycle(scene: &Scene) -> u32 {
    const LONGEST: u32 = 256;
    let distant = scene.group.iter().flat_map(|group| &group.distant).map(|it| it.steer_every);
    let rates = scene.group.iter().map(|group| group.steer_every).chain(distant);
    let fits = |cycle: &u32| rates.clone().all(|rate| cycle.is_multiple_of(rate));
    (1..LONGEST).find(fits).unwrap_or(LONGEST)
}

/// The mean of each stage over so many steps.
fn timed_cycle(running: &mut dyn Simulate, cycle: u32) -> Result<Vec<StageTime>, Failure> {
    let mut stages = running.timed_step()?;
    for _ in 1..cycle {
        for (sum, stage) in stages.iter_mut().zip(running.timed_step()?) {
            sum.time = sum.time.zip(stage.time).map(|(sum, time)| sum + time);
            sum.bytes = sum.bytes.zip(stage.bytes).map(|(sum, bytes)| sum + bytes);
        }
    }
    for stage in &mut stages {
        stage.time = stage.time.map(|sum| sum / cycle);
        stage.bytes = stage.bytes.map(|sum| sum / u64::from(cycle));
    }
    Ok(stages)
}

/// A driver that silently does nothing would otherwise look very fast.
fn check_movement(before: &[Agent], after: &[Agent]) -> Result<(), Failure> {
    let cause = if after.iter().flat_map(|agent| agent.position).any(|number| !number.is_finite()) {
        "an agent's position is not finite"
    } else if before == after {
        "no agent moved"
    } else {
        return Ok(());
    };
    Err(Failure::Failed(format!("{cause}, so the times would mean nothing")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timing_is_the_median_and_the_distance_between_quartiles() {
        let timing = Timing::of([900, 1, 4, 2, 3].map(Duration::from_secs).into());
        assert_eq!((timing.median, timing.spread), (3000.0, 2000.0));
    }
}
