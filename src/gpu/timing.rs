//! How long each stage of a step takes, by the GPU's own clock.

use super::Simulation;
use crate::{Error, StageTime};
use std::time::Duration;

impl Simulation {
    /// Runs one step, waits for it, and returns the time of each stage.
    pub fn timed_step(&mut self) -> Result<Vec<StageTime>, Error> {
        let (gpu, executor) = (self.gpu.clone(), &self.executor);
        let mut stages = Vec::from_iter(executor.program.passes.iter().map(|pass| StageTime {
            name: pass.name,
            time: None,
            bytes: Some(executor.bytes_touched(pass)),
        }));
        if !gpu.device().features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            self.step(1)?;
            return Ok(stages);
        }
        let count = stages.len() as u32 * 2;
        let ty = wgpu::QueryType::Timestamp;
        let (queries, resolved) = gpu.guarded(|| {
            let queries = wgpu::QuerySetDescriptor { label: None, ty, count };
            let resolved = wgpu::BufferDescriptor {
                label: Some("timestamps"),
                size: u64::from(count) * 8,
                usage: wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
                mapped_at_creation: false,
            };
            (gpu.device().create_query_set(&queries), gpu.device().create_buffer(&resolved))
        })?;
        self.prepare_for_step();
        self.executor.submit_by_stage(&gpu, Some(&queries))?;
        self.steps_done += 1;
        // Some drivers resolve stale values while the passes are still running.
        gpu.wait()?;
        gpu.submit(|encoder| encoder.resolve_query_set(&queries, 0..count, &resolved, 0))?;

        let ticks: Vec<u64> = gpu.read(&resolved)?;
        let nanoseconds_per_tick = f64::from(gpu.queue().get_timestamp_period());
        for (stage, ends) in stages.iter_mut().zip(ticks.chunks(2)) {
            let elapsed = (ends[0] != 0 && ends[1] > ends[0]).then(|| ends[1] - ends[0]);
            stage.time = elapsed
                .map(|ticks| Duration::from_nanos((ticks as f64 * nanoseconds_per_tick) as u64));
        }
        Ok(stages)
    }
}
