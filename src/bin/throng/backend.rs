//! A running scene on either back end.

use crate::args::Global;
use crate::failure::notice;
use throng::{
    Agent, Counters, CpuSimulation, Error, Event, Gpu, Scene, Simulation, Snapshot, StageTime,
};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Backend {
    Gpu,
    Cpu,
}

impl Backend {
    /// The device to run on, or none for the CPU. Only with no back end asked for does a missing
    /// adapter lead to the CPU.
    pub fn open(wanted: Option<Self>, global: &Global) -> Result<Option<Gpu>, Error> {
        if wanted == Some(Self::Cpu) {
            return Ok(None);
        }
        match global.gpu() {
            Err(Error::NoAdapter(cause)) if wanted.is_none() && global.adapter.is_none() => {
                notice(format_args!("using the CPU, because {cause}"));
                Ok(None)
            }
            gpu => gpu.map(Some),
        }
    }
}

pub enum Running {
    Gpu(Box<Simulation>),
    Cpu(Box<CpuSimulation>),
}

impl Running {
    pub fn new(gpu: Option<&Gpu>, scene: &Scene) -> Result<Self, Error> {
        Ok(match gpu {
            Some(gpu) => Self::Gpu(Simulation::new(gpu, scene)?.into()),
            None => Self::Cpu(CpuSimulation::new(scene)?.into()),
        })
    }

    pub fn step(&mut self, steps: u64) -> Result<(), Error> {
        match self {
            Self::Gpu(simulation) => simulation.step(steps)?,
            Self::Cpu(simulation) => simulation.step(steps),
        }
        Ok(())
    }

    pub fn step_with_events(&mut self, steps: u64) -> Result<Vec<Event>, Error> {
        match self {
            Self::Gpu(simulation) => simulation.step_with_events(steps),
            Self::Cpu(simulation) => Ok(simulation.step_with_events(steps)),
        }
    }

    pub fn timed_step(&mut self) -> Result<Vec<StageTime>, Error> {
        match self {
            Self::Gpu(simulation) => simulation.timed_step(),
            Self::Cpu(simulation) => Ok(simulation.timed_step()),
        }
    }

    pub fn steps_done(&self) -> u64 {
        match self {
            Self::Gpu(simulation) => simulation.steps_done(),
            Self::Cpu(simulation) => simulation.steps_done(),
        }
    }

    pub fn agents(&self) -> Result<Vec<Agent>, Error> {
        match self {
            Self::Gpu(simulation) => simulation.agents(),
            Self::Cpu(simulation) => Ok(simulation.agents()),
        }
    }

    pub fn counters(&self) -> Result<Counters, Error> {
        match self {
            Self::Gpu(simulation) => simulation.counters(),
            Self::Cpu(simulation) => Ok(simulation.counters()),
        }
    }

    pub fn count_overlapping(&self) -> Result<usize, Error> {
        match self {
            Self::Gpu(simulation) => simulation.count_overlapping(),
            Self::Cpu(simulation) => Ok(simulation.count_overlapping()),
        }
    }

    pub fn snapshot(&self) -> Result<Snapshot, Error> {
        match self {
            Self::Gpu(simulation) => simulation.snapshot(),
            Self::Cpu(simulation) => Ok(simulation.snapshot()),
        }
    }

    pub fn resume(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        match self {
            Self::Gpu(simulation) => simulation.resume(snapshot),
            Self::Cpu(simulation) => simulation.resume(snapshot),
        }
    }

    pub fn gpu_bytes(&self) -> Option<u64> {
        match self {
            Self::Gpu(simulation) => Some(simulation.memory_bytes()),
            Self::Cpu(_) => None,
        }
    }
}

/// What the work runs on. A software driver always says that it is one.
pub fn describe(gpu: Option<&Gpu>) -> String {
    let Some(gpu) = gpu else {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        return format!("the CPU ({threads} threads)");
    };
    let info = gpu.device().adapter_info();
    let software = if gpu.is_software() { ", a software driver" } else { "" };
    format!("{} ({}{software})", info.name, info.backend)
}
