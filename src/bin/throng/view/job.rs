//! Work that takes too long for a frame, done on a thread of its own.

use std::thread::JoinHandle;
use std::time::Duration;
use throng::{Gpu, wgpu};

/// How often to ask whether a job is done.
pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// As much as a main thread has, since shader compilers recurse.
const STACK_BYTES: usize = 8 << 20;

/// While it runs, the surface must not be configured: wgpu refuses that if a submission overtakes it.
pub(super) struct Job<T> {
    thread: Option<JoinHandle<T>>,
    outcome: Option<T>,
}

impl<T: Send + 'static> Job<T> {
    /// On GL, whose context serves one thread at a time, the work is done before this returns.
    pub fn spawn(
        gpu: &Gpu,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<Self, throng::Error> {
        if gpu.device().adapter_info().backend == wgpu::Backend::Gl {
            return Ok(Self { thread: None, outcome: Some(work()) });
        }
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
        let thread =
            thread.map_err(|error| throng::Error::Memory(format!("no thread: {error}")))?;
        Ok(Self { thread: Some(thread), outcome: None })
    }

    /// What the work returned, once. This never waits.
    pub fn take(&mut self) -> Option<T> {
        match self.thread.take_if(|thread| thread.is_finished()) {
            Some(thread) => Some(thread.join().unwrap_or_else(|it| std::panic::resume_unwind(it))),
            None => self.outcome.take(),
        }
    }
}

/// A driver can crash if the program ends while a thread is inside it.
impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        drop(self.thread.take().map(JoinHandle::join));
    }
}
