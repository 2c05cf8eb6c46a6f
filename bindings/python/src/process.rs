//! The threads and devices that a process shares. Neither survives the fork with which
//! `multiprocessing` may start a worker, so both remember whose they are.

use crate::errors::exception;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};
use throng::{Error, Gpu};

/// As much as a main thread has, since shader compilers recurse.
const STACK_BYTES: usize = 8 << 20;

static THREADS: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
/// By the name that the adapter was asked for by.
static DEVICES: Mutex<BTreeMap<Option<String>, Gpu>> = Mutex::new(BTreeMap::new());
static OWNER_OF_DEVICES: OnceLock<u32> = OnceLock::new();

/// Runs `work` while other Python threads go on.
pub fn without_gil<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(|| on_threads(work)).map_err(exception)
}

/// Runs `work` with this process's threads in place of rayon's global ones.
pub fn on_threads<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let mut threads = THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    let pool = match *threads {
        Some((owner, pool)) if owner == std::process::id() => pool,
        _ => {
            let pool = (ThreadPoolBuilder::new().stack_size(STACK_BYTES).build())
                .map_err(|error| Error::Memory(format!("cannot start threads: {error}")))?;
            threads.insert((std::process::id(), Box::leak(Box::new(pool)))).1
        }
    };
    drop(threads);
    pool.install(work)
}

/// Opens each adapter once, so that simulations share their compiled shaders.
pub fn gpu(adapter: Option<&str>) -> Result<Gpu, Error> {
    require_unforked()?;
    let mut devices = DEVICES.lock().unwrap_or_else(PoisonError::into_inner);
    let name = adapter.map(str::to_owned);
    if let Some(gpu) = devices.get(&name).filter(|gpu| gpu.poll().is_ok()) {
        return Ok(gpu.clone());
    }
    let gpu = Gpu::new(adapter)?;
    devices.insert(name, gpu.clone());
    Ok(gpu)
}

/// A driver that a parent process has loaded would hang in the child.
pub fn require_unforked() -> Result<(), Error> {
    if *OWNER_OF_DEVICES.get_or_init(std::process::id) == std::process::id() {
        return Ok(());
    }
    let advice = "this process was forked from one that had opened the GPU; start workers with \
                  multiprocessing.get_context(\"spawn\")";
    Err(Error::NoAdapter(advice.into()))
}
