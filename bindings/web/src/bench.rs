//! The time of a step by the wall clock, without drawing.

use throng::{Agent, Error, Gpu, Scene, Simulation};
use web_time::{Duration, Instant};

const WARM_UP_STEPS: u64 = 3;
const SAMPLES: usize = 9;
/// A browser takes some milliseconds to report that work is done, which must not be what is timed.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(100);
const MAX_STEPS_IN_A_SAMPLE: u32 = 256;

pub async fn measure(gpu: &Gpu, scene: &Scene) -> Result<String, Error> {
    let mut simulation = Simulation::new(gpu, scene)?;
    let before = agents(gpu, &simulation).await?;
    simulation.step_async(WARM_UP_STEPS).await?;

    let (mut times, mut batch) = (Vec::new(), 1);
    let mut after = Vec::new();
    while times.len() < SAMPLES {
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        let started = Instant::now();
        simulation.record(&mut encoder, batch);
        gpu.queue().submit([encoder.finish()]);
        gpu.wait_async().await?;
        let time = started.elapsed();
        if times.is_empty() && time < SHORTEST_SAMPLE && batch < MAX_STEPS_IN_A_SAMPLE {
            batch *= 4;
            continue;
        }
        times.push(time.as_secs_f64() * 1e3 / f64::from(batch));
        // Agents may come and go, so they are counted at the middle sample.
        if times.len() == SAMPLES / 2 + 1 {
            after = agents(gpu, &simulation).await?;
        }
    }
    // A driver that silently does nothing would otherwise look very fast.
    if before == after || after.iter().any(|agent| agent.position.iter().any(|it| !it.is_finite()))
    {
        let cause = "no agent moved, or one left all bounds, so the times would mean nothing";
        return Err(Error::Argument(cause.into()));
    }
    times.sort_by(f64::total_cmp);
    let (median, spread) = (times[SAMPLES / 2], times[SAMPLES * 3 / 4] - times[SAMPLES / 4]);
    Ok(format!(
        "{} agents, {median:.3} ms a step (spread {spread:.3}), {:.3} million agent-steps a second; \
         median of {SAMPLES} samples of {batch} steps",
        after.len(),
        after.len() as f64 / median / 1e3,
    ))
}

async fn agents(gpu: &Gpu, simulation: &Simulation) -> Result<Vec<Agent>, Error> {
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    let pending = simulation.request_agents(&mut encoder)?;
    gpu.queue().submit([encoder.finish()]);
    pending.wait_async().await
}
