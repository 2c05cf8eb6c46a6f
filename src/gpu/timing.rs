//! How long each stage of a step takes, by the GPU's own clock.

use super::{Gpu, Simulation, export::Pending};
use crate::{Error, StageTime};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// A step that has been submitted, and whose times are not known yet.
#[derive(Debug)]
#[must_use = "the times are lost unless it is kept"]
pub struct TimedStep {
    gpu: Gpu,
    stages: Vec<StageTime>,
    /// Absent if the device has no timestamps.
    queries: Option<wgpu::QuerySet>,
    has_run: Arc<OnceLock<()>>,
    ticks: Option<Pending<Vec<u64>>>,
}

impl Simulation {
    /// Runs one step, waits for it, and returns the time of each stage.
    pub fn timed_step(&mut self) -> Result<Vec<StageTime>, Error> {
        self.gpu.require_waiting()?;
        let mut step = self.submit_timed_step()?;
        loop {
            self.gpu.wait()?;
            if let Some(stages) = step.get()? {
                return Ok(stages);
            }
        }
    }

    /// Like [`Self::timed_step`], but does not wait. Steps that were recorded earlier must have
    /// been submitted.
    pub fn submit_timed_step(&mut self) -> Result<TimedStep, Error> {
        let (gpu, executor) = (self.gpu.clone(), &self.executor);
        let (program, steps_done) = (&executor.program, self.steps_done as u32);
        let passes = program.passes_after(steps_done);
        let passes = program.all_passes().skip(passes.start).take(passes.len());
        let stages = Vec::from_iter(passes.map(|pass| StageTime {
            name: pass.name,
            time: pass.ops.is_empty().then_some(Duration::ZERO),
            bytes: Some(executor.bytes_touched(pass)),
        }));
        let (ty, count) = (wgpu::QueryType::Timestamp, stages.len() as u32 * 2);
        let descriptor = wgpu::QuerySetDescriptor { label: None, ty, count };
        let has_timestamps = gpu.device().features().contains(wgpu::Features::TIMESTAMP_QUERY);
        let queries =
            gpu.guarded(|| has_timestamps.then(|| gpu.device().create_query_set(&descriptor)))?;
        self.prepare_for_step();
        self.executor.submit_by_stage(&gpu, steps_done, queries.as_ref())?;
        self.count_steps(1);

        let has_run = Arc::new(OnceLock::new());
        let report = Arc::clone(&has_run);
        gpu.queue().on_submitted_work_done(move || *report.get_or_init(|| ()));
        Ok(TimedStep { gpu, stages, queries, has_run, ticks: None })
    }
}

impl TimedStep {
    /// The time of each stage, or `None` while that is not ready. This never waits. The first call
    /// after the step has run submits the reading of its times, so call it once in every frame.
    pub fn get(&mut self) -> Result<Option<Vec<StageTime>>, Error> {
        // Some drivers resolve stale values while the passes are still running.
        if self.has_run.get().is_none() {
            return self.gpu.check_failure().map(|()| None);
        }
        let Some(queries) = &self.queries else { return Ok(Some(self.stages.clone())) };
        let ticks = match &self.ticks {
            Some(ticks) => ticks,
            None => self.ticks.insert(request_ticks(&self.gpu, queries)?),
        };
        let Some(ticks) = ticks.get()? else { return Ok(None) };
        let nanoseconds_per_tick = f64::from(self.gpu.queue().get_timestamp_period());
        for (stage, ends) in self.stages.iter_mut().zip(ticks.chunks(2)) {
            let elapsed = (ends[0] != 0 && ends[1] > ends[0]).then(|| ends[1] - ends[0]);
            let time = |ticks| Duration::from_nanos((ticks as f64 * nanoseconds_per_tick) as u64);
            stage.time = stage.time.or(elapsed.map(time));
        }
        Ok(Some(self.stages.clone()))
    }
}

fn request_ticks(gpu: &Gpu, queries: &wgpu::QuerySet) -> Result<Pending<Vec<u64>>, Error> {
    gpu.submit(|encoder| {
        let resolved = gpu.device().create_buffer(&wgpu::BufferDescriptor {
            label: Some("timestamps"),
            size: u64::from(queries.count()) * 8,
            usage: wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
            mapped_at_creation: false,
        });
        encoder.resolve_query_set(queries, 0..queries.count(), &resolved, 0);
        Pending::record(gpu, encoder, &[resolved.slice(..)], |bytes| {
            bytemuck::pod_collect_to_vec(bytes[0])
        })
    })?
}
