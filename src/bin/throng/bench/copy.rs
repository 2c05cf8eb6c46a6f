//! The baseline for a stage: a plain copy that reads and writes as many bytes.

use crate::failure::Failure;
use std::time::{Duration, Instant};
use throng::{Gpu, wgpu};

/// Larger than any cache, and within every adapter's limit. More bytes take longer in proportion.
const LARGEST_BUFFER: u64 = 128 << 20;
const SHORTEST_SAMPLE: Duration = Duration::from_millis(5);
const MAX_COPIES_IN_A_SAMPLE: f64 = 256.0;
const SAMPLES: usize = 5;

/// The median milliseconds of a copy between buffers that moves `bytes`, half in and half out.
pub fn copy_ms(gpu: &Gpu, bytes: u64) -> Result<f64, Failure> {
    let wanted = (bytes / 2).max(1).next_multiple_of(wgpu::COPY_BUFFER_ALIGNMENT);
    let size = wanted.min(LARGEST_BUFFER);
    let [from, to] = [(); 2].map(|()| {
        gpu.device().create_buffer(&wgpu::BufferDescriptor {
            label: Some("plain copy"),
            size,
            usage: wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    });
    let time_each = |copies: u32| {
        let started = Instant::now();
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        (0..copies).for_each(|_| encoder.copy_buffer_to_buffer(&from, 0, &to, 0, None));
        gpu.queue().submit([encoder.finish()]);
        gpu.wait().map(|()| started.elapsed() / copies)
    };
    // The first use of a buffer also clears it.
    time_each(1)?;
    let copies = SHORTEST_SAMPLE.div_duration_f64(time_each(4)?);
    let copies = copies.clamp(1.0, MAX_COPIES_IN_A_SAMPLE) as u32;
    let mut times = (0..SAMPLES).map(|_| time_each(copies)).collect::<Result<Vec<_>, _>>()?;
    times.sort_unstable();
    Ok(times[SAMPLES / 2].as_secs_f64() * 1e3 * wanted as f64 / size as f64)
}
