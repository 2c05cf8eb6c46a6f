//! Choosing a back end.

use crate::args::Global;
use crate::failure::notice;
use throng::{CpuSimulation, Error, Gpu, Scene, Simulate, Simulation};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Backend {
    Gpu,
    Cpu,
}

impl Backend {
    /// The device to run on, or `None` for the CPU. A missing adapter falls back to the CPU only if
    /// neither a back end nor an adapter was asked for.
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

/// Starts the scene on the device, or on the CPU if there is none.
pub fn start(gpu: Option<&Gpu>, scene: &Scene) -> Result<Box<dyn Simulate>, Error> {
    Ok(match gpu {
        Some(gpu) => Box::new(Simulation::new(gpu, scene)?),
        None => {
            let mut scene = scene.clone();
            scene.add_bundled_twins();
            Box::new(CpuSimulation::new(&scene)?)
        }
    })
}

/// Names the adapter or the CPU. A software driver is always labelled as such.
pub fn describe(gpu: Option<&Gpu>) -> String {
    let Some(gpu) = gpu else {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        return format!("the CPU ({threads} threads)");
    };
    let info = gpu.device().adapter_info();
    let software = if gpu.is_software() { ", a software driver" } else { "" };
    format!("{} ({}{software})", info.name, info.backend)
}
