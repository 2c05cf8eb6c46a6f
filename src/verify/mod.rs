//! Compares a GPU with the CPU reference, one step at a time. See `docs/verifying.md`.

mod agents;
mod counters;
mod difference;
mod events;
mod nudging;
mod population;
mod projectiles;
mod reference;
mod step;
mod verdict;

pub use verdict::{Mismatch, Verdict};

use crate::{Error, Gpu, Scene, Simulation};
use step::GpuStep;

/// Runs the scene for `steps` steps and compares some of them, the first included, with the CPU
/// reference. Flocks are chaotic, so both sides start each compared step from the GPU's state.
///
/// Velocity, position, orientation, rotation and what behaviours remember must agree within 1e-4,
/// times the agent's top speed or rotation where that is above 1. Whole numbers, such as a slot or
/// a state, must be equal. Projectiles, events and counters are compared too.
///
/// # Errors
///
/// Those of [`Simulation::new`]. A disagreement is no error: see [`Verdict::passed`].
pub fn verify(gpu: &Gpu, scene: &Scene, steps: u64) -> Result<Verdict, Error> {
    gpu.block_on(verify_async(gpu, scene, steps))
}

/// [`verify`] for a browser; see [`Gpu::wait_async`].
pub async fn verify_async(gpu: &Gpu, scene: &Scene, steps: u64) -> Result<Verdict, Error> {
    compare_steps(&mut Simulation::new(gpu, scene)?, steps).await
}

#[cfg(test)]
pub(crate) fn verify_running(simulation: &mut Simulation, steps: u64) -> Result<Verdict, Error> {
    pollster::block_on(compare_steps(simulation, steps))
}

async fn compare_steps(simulation: &mut Simulation, steps: u64) -> Result<Verdict, Error> {
    let (mut verdict, mut done) = (Verdict::default(), 0);
    while done < steps {
        let (before, found) = GpuStep::run(simulation).await?;
        step::compare(&simulation.plan, before, &found, &mut verdict);
        // Every step at first, then ever more sparsely.
        let skipped = (done / 2).min((steps - done).saturating_sub(2));
        simulation.step_async(skipped).await?;
        done += 1 + skipped;
    }
    Ok(verdict)
}
