//! A read-back that the GPU has not finished yet.

use crate::{Error, Gpu};
use std::sync::{Arc, OnceLock};

type Decode<T> = Box<dyn Fn(&[&[u8]]) -> T + Send + Sync>;

/// A read-back whose result is ready once the encoder that requested it has been submitted and has
/// run. wgpu notices that in any later `Queue::submit` or `Device::poll`.
#[must_use = "the reading is lost unless it is kept"]
pub struct Pending<T> {
    gpu: Gpu,
    copies: Vec<StagingCopy>,
    decode: Decode<T>,
}

struct StagingCopy {
    buffer: wgpu::Buffer,
    mapped: Arc<OnceLock<Result<(), wgpu::BufferAsyncError>>>,
}

impl<T> Pending<T> {
    /// Records a copy of each slice, whose bytes `decode` gets in the same order.
    pub(in crate::gpu) fn record(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        slices: &[wgpu::BufferSlice],
        decode: impl Fn(&[&[u8]]) -> T + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let mut copies = Vec::new();
        for source in slices {
            let buffer = gpu.staging(source.size())?;
            encoder.copy_buffer_to_buffer(
                source.buffer(),
                source.offset(),
                &buffer,
                0,
                buffer.size(),
            );
            let mapped = Arc::new(OnceLock::new());
            let report = Arc::clone(&mapped);
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
                drop(report.set(result))
            });
            copies.push(StagingCopy { buffer, mapped });
        }
        Ok(Self { gpu: gpu.clone(), copies, decode: Box::new(decode) })
    }

    /// A reading of this and of `other`, whose results `combine` gets.
    pub(crate) fn joined<U: 'static, V>(
        mut self,
        other: Pending<U>,
        combine: impl Fn(T, U) -> V + Send + Sync + 'static,
    ) -> Pending<V>
    where
        T: 'static,
    {
        let (own, first, second) = (self.copies.len(), self.decode, other.decode);
        self.copies.extend(other.copies);
        let decode = move |bytes: &[&[u8]]| combine(first(&bytes[..own]), second(&bytes[own..]));
        Pending { gpu: self.gpu, copies: self.copies, decode: Box::new(decode) }
    }

    pub(crate) fn map<U>(self, change: impl Fn(T) -> U + Send + Sync + 'static) -> Pending<U>
    where
        T: 'static,
    {
        let Self { gpu, copies, decode } = self;
        Pending { gpu, copies, decode: Box::new(move |bytes| change(decode(bytes))) }
    }

    /// Waits for the result. The encoder that requested it must have been submitted.
    pub(crate) fn wait(&self) -> Result<T, Error> {
        self.gpu.block_on(self.wait_async())
    }

    /// The result, once it is ready; see [`Gpu::wait_async`]. The encoder that requested it must
    /// have been submitted, or this never ends.
    pub async fn wait_async(&self) -> Result<T, Error> {
        loop {
            // Another thread's poll may be about to report that the copies are mapped.
            self.gpu.wait_async().await?;
            if let Some(result) = self.get()? {
                return Ok(result);
            }
        }
    }

    /// The result, or `None` while it is not ready. This never waits.
    pub fn get(&self) -> Result<Option<T>, Error> {
        let failed = |error: &dyn std::error::Error| Error::Device(error.to_string());
        self.gpu.check_failure()?;
        let mut views = Vec::new();
        for StagingCopy { buffer, mapped } in &self.copies {
            let Some(mapped) = mapped.get() else { return Ok(None) };
            mapped.as_ref().map_err(|error| failed(error))?;
            views.push(buffer.get_mapped_range(..).map_err(|error| failed(&error))?);
        }
        Ok(Some((self.decode)(&Vec::from_iter(views.iter().map(|view| &view[..])))))
    }
}

impl<T> std::fmt::Debug for Pending<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Pending").finish_non_exhaustive()
    }
}
