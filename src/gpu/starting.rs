//! Starting a simulation without waiting for it.

use super::{Gpu, Simulation};
use crate::{Error, Scene};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::sync::{Mutex, PoisonError};

/// A simulation that is being built on a thread of its own. If this is dropped, the thread finishes
/// and drops its work.
#[derive(Debug)]
#[must_use = "the simulation is lost unless this is kept"]
pub struct Starting {
    /// The mutex only makes this `Sync`.
    outcome: Mutex<Receiver<Result<Simulation, Error>>>,
}

impl Simulation {
    /// Like [`Self::new`], but returns at once. The thread submits work to the queue, so do not
    /// configure a surface until it is done. On GL, whose context serves one thread at a time, and
    /// in a browser, this does all the work before it returns.
    pub fn start(gpu: &Gpu, scene: &Scene) -> Starting {
        let (sender, outcome) = channel();
        let (on_a_thread, gpu, scene) = (gpu.serves_threads(), gpu.clone(), scene.clone());
        let build = move || drop(sender.send(Self::new(&gpu, &scene)));
        if on_a_thread {
            // If there is no thread to be had, the sender is dropped, which `take` reports.
            drop(std::thread::Builder::new().stack_size(STACK_BYTES).spawn(build));
        } else {
            build();
        }
        Starting { outcome: Mutex::new(outcome) }
    }
}

/// As much as a main thread has, since shader compilers recurse.
const STACK_BYTES: usize = 8 << 20;

impl Starting {
    /// The simulation, or `None` while it is not ready. This never waits.
    ///
    /// # Errors
    ///
    /// Those of [`Simulation::new`]; and [`Error::Argument`] once the outcome has been taken.
    pub fn take(&mut self) -> Result<Option<Simulation>, Error> {
        match self.outcome.get_mut().unwrap_or_else(PoisonError::into_inner).try_recv() {
            Ok(outcome) => outcome.map(Some),
            Err(TryRecvError::Empty) => Ok(None),
            Err(TryRecvError::Disconnected) => Err(Error::Argument(
                "there is no simulation to take: it has been taken, or its thread failed".into(),
            )),
        }
    }
}
