//! `throng run`: a scene with no window.

use crate::args::Global;
use crate::backend::{Backend, Running, describe};
use crate::failure::{Failure, notice};
use crate::output::{Output, extension};
use crate::progress::Progress;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::time::Instant;
use throng::formats::{TableFormat, TableWriter};

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, or the name of a bundled scene
    scene: PathBuf,
    /// How many steps to run
    #[arg(long, value_name = "N")]
    steps: u64,
    /// Writes the last step's agents to F.csv, F.npy, or - for standard output
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,
    /// Also writes the first step and every K-th
    #[arg(long, value_name = "K", requires = "out")]
    every: Option<NonZeroU64>,
    /// Where to run; by default the GPU, or the CPU if there is no adapter
    #[arg(long)]
    backend: Option<Backend>,
}

pub fn run(args: &Args, global: &Global) -> Result<(), Failure> {
    let scene = global.scene(&args.scene)?;
    let mut out = args.out.as_deref().map(open_table).transpose()?;
    let gpu = Backend::open(args.backend, global)?;
    let mut running = Running::new(gpu.as_ref(), &scene)?;
    let started = Instant::now();

    match &mut out {
        None => advance(args, &mut running, |_| Ok(()))?,
        Some((out, format)) => {
            let blame = out.blame();
            let mut table = TableWriter::new(&mut *out, *format, &scene).map_err(&blame)?;
            advance(args, &mut running, |running| {
                table.write(running.steps_done(), &running.agents()?).map_err(&blame)
            })?;
            let header = table.header();
            drop(table);
            out.overwrite_start(&header).map_err(&blame)?;
        }
    }
    out.map_or(Ok(()), |(out, _)| out.finish())?;

    let (seconds, place) = (started.elapsed().as_secs_f64(), describe(gpu.as_ref()));
    notice(format_args!("{} steps in {seconds:.2} s on {place}", args.steps));
    notice(format_args!("capped searches: {}", running.counters()?.capped_searches));
    Ok(())
}

/// Runs all the steps, and calls `record` at each one that belongs in the table.
fn advance(
    args: &Args,
    running: &mut Running,
    mut record: impl FnMut(&Running) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut progress = Progress::new("steps", args.steps);
    let last = running.steps_done().saturating_add(args.steps);
    if args.every.is_some() || args.steps == 0 {
        record(running)?;
    }
    while running.steps_done() < last {
        let done = running.steps_done();
        let until_next = args.every.map_or(u64::MAX, |every| every.get() - done % every);
        progress.run(until_next.min(last - done), |steps| Ok(running.step(steps)?))?;
        progress.suspend(|| record(running))?;
    }
    Ok(())
}

fn open_table(path: &Path) -> Result<(Output, TableFormat), Failure> {
    let refuse = |cause| Failure::BadInput(format!("cannot write {}: {cause}", path.display()));
    let format = match extension(path).as_str() {
        "" | "csv" | "txt" => TableFormat::Csv,
        "npy" => TableFormat::Npy,
        _ => return Err(refuse("a table's name ends in .csv or .npy")),
    };
    let out = Output::create(path)?;
    if format == TableFormat::Npy && out.is_stream() {
        return Err(refuse("a NumPy array needs a real file, since its header is written last"));
    }
    Ok((out, format))
}
