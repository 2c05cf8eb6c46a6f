//! `throng bench`: milliseconds a step.

mod copy;
mod measure;
mod plot;
mod report;

use crate::args::Global;
use crate::backend::{self, Backend};
use crate::failure::Failure;
use crate::output::{Output, extension, print};
use crate::progress::Progress;
use measure::Measurement;
use report::Row;
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, or the name of a bundled scene
    #[arg(default_value = "flock")]
    scene: PathBuf,
    /// Scales the scene to each of these counts, at constant density
    #[arg(long, value_name = "N,N", value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..))]
    agents: Vec<u32>,
    /// The back ends to measure
    #[arg(long, value_delimiter = ',', default_value = "gpu")]
    backend: Vec<Backend>,
    /// Steps to run before measuring
    #[arg(long, value_name = "N", default_value_t = 3)]
    warm_up: u64,
    /// Samples to take; a short step is timed several at once
    #[arg(long, value_name = "N", default_value_t = 9, value_parser = clap::value_parser!(u64).range(1..=100_000))]
    steps: u64,
    /// Prints an array of JSON objects instead of a table
    #[arg(long)]
    json: bool,
    /// Also plots time against agents
    #[arg(long, value_name = "F.svg")]
    plot: Option<PathBuf>,
}

pub fn bench(args: &Args, global: &Global) -> Result<(), Failure> {
    let scene = global.scene(&args.scene)?;
    let scaled = args.agents.iter().map(|&agents| scene.scaled(agents));
    let mut scenes = scaled.collect::<Result<Vec<_>, _>>()?;
    if scenes.is_empty() {
        scenes.push(scene);
    }

    let plot = args.plot.as_deref().map(open_plot).transpose()?;
    let runs = (scenes.len() * args.backend.len()) as u64;
    let steps = args.warm_up.saturating_add(2 * args.steps).saturating_mul(runs);
    let (mut progress, mut rows) = (Progress::new("steps", steps), Vec::new());
    for &backend in &args.backend {
        let gpu = Backend::open(Some(backend), global)?;
        for scene in &scenes {
            let mut running = backend::start(gpu.as_ref(), scene)?;
            let measured = Measurement::take(
                &mut *running,
                gpu.as_ref(),
                measure::steering_cycle(scene),
                args.warm_up,
                args.steps,
                &mut progress,
            )?;
            rows.push(Row::new(args.scene.display().to_string(), gpu.as_ref(), measured));
        }
    }
    drop(progress);
    print(if args.json { report::json(&rows) } else { report::table(&rows) })?;
    let Some(mut plot) = plot else { return Ok(()) };
    plot.write_all(plot::svg(&rows).as_bytes()).map_err(plot.error_mapper())?;
    plot.finish()
}

fn open_plot(path: &Path) -> Result<Output, Failure> {
    match extension(path).as_str() {
        "svg" => Output::create(path),
        _ => {
            Err(Failure::BadInput(format!("--plot {}: the name must end in .svg", path.display())))
        }
    }
}
