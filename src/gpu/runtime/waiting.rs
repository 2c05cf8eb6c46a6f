//! Waiting for a device: by blocking, or in a browser by yielding to its event loop.

use super::{Gpu, device::IN_A_BROWSER};
use crate::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock, mpsc};
use std::{future::poll_fn, task::Poll};

impl Gpu {
    /// Blocks until all submitted work is done, and reports any failure so far.
    ///
    /// # Errors
    ///
    /// In a browser, where nothing may block, this and every call that waits give
    /// [`Error::Argument`].
    pub fn wait(&self) -> Result<(), Error> {
        self.require_waiting()?;
        self.poll_device(wgpu::PollType::wait_indefinitely())
    }

    /// [`Self::wait`] for a browser, whose event loop runs meanwhile. Elsewhere this blocks, and so
    /// do the other calls that end in `_async`.
    pub async fn wait_async(&self) -> Result<(), Error> {
        if !IN_A_BROWSER {
            return self.wait();
        }
        let is_done = Arc::new(OnceLock::new());
        poll_fn(|context| {
            if is_done.get().is_some() {
                return Poll::Ready(());
            }
            // A later poll may bring another waker, so each asks to be woken.
            let (report, waker) = (is_done.clone(), context.waker().clone());
            self.queue().on_submitted_work_done(move || {
                report.get_or_init(|| ());
                waker.wake();
            });
            Poll::Pending
        })
        .await;
        self.check_failure()
    }

    /// Refuses a call that would wait where it cannot, before it has changed anything.
    pub(crate) fn require_waiting(&self) -> Result<(), Error> {
        let advice = "a browser cannot wait for the GPU; use the calls that record, that start \
                      with `request_` or that end in `_async`";
        if self.can_wait { Ok(()) } else { Err(Error::Argument(advice.into())) }
    }

    /// The blocking form of a call that ends in `_async`.
    pub(crate) fn block_on<T>(
        &self,
        work: impl Future<Output = Result<T, Error>>,
    ) -> Result<T, Error> {
        self.require_waiting()?;
        pollster::block_on(work)
    }

    /// Notices which read-backs are ready, and reports any failure so far. This never waits.
    pub fn poll(&self) -> Result<(), Error> {
        self.poll_device(wgpu::PollType::Poll)
    }

    fn poll_device(&self, how: wgpu::PollType) -> Result<(), Error> {
        self.check_failure()?;
        // wgpu panics if the driver gives up on the device during the wait.
        let poll = || self.device().poll(how);
        let polled = catch_unwind(AssertUnwindSafe(poll));
        self.check_failure()?;
        // If the device has not failed, the panic came from one of the host's callbacks.
        let polled = polled.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        polled.map(drop).map_err(|error| Error::Device(error.to_string()))
    }

    /// Has `copy` fill a buffer of `size` bytes, waits, and returns what it holds.
    pub(crate) fn download<T: bytemuck::Pod>(
        &self,
        size: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Result<Vec<T>, Error> {
        let staging = self.staging(size)?;
        self.submit(|encoder| copy(encoder, &staging))?;
        let (sender, mapped) = mpsc::channel();
        let report = move |result| drop(sender.send(result));
        self.guarded(|| staging.map_async(wgpu::MapMode::Read, .., report))?;
        self.wait()?;
        let failed = |error: &dyn std::error::Error| Error::Device(error.to_string());
        mapped.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
        let bytes = staging.get_mapped_range(..).map_err(|error| failed(&error))?;
        Ok(bytemuck::pod_collect_to_vec(&bytes))
    }

    /// `count` items from `offset` bytes into a buffer.
    pub(crate) fn read_part<T: bytemuck::Pod>(
        &self,
        buffer: &wgpu::Buffer,
        offset: u64,
        count: usize,
    ) -> Result<Vec<T>, Error> {
        let size = (count * size_of::<T>()) as u64;
        self.download(size, |encoder, staging| {
            encoder.copy_buffer_to_buffer(buffer, offset, staging, 0, size)
        })
    }

    #[cfg(test)]
    pub(crate) fn read<T: bytemuck::Pod>(&self, buffer: &wgpu::Buffer) -> Result<Vec<T>, Error> {
        self.download(buffer.size(), |encoder, staging| {
            encoder.copy_buffer_to_buffer(buffer, 0, staging, 0, None);
        })
    }
}
