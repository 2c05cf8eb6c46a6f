//! `throng run`: a scene with no window.

use crate::args::{Global, print_notices};
use crate::backend::{self, Backend, describe};
use crate::failure::{Failure, notice};
use crate::output::{Output, extension};
use crate::progress::Progress;
use crate::table::{self, Format, Table};
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::time::Instant;
use throng::formats::EventWriter;
use throng::{Event, Scene, Simulate, Snapshot};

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
    /// How to write the agents [default: by the file's name]; pedpy needs --every
    #[arg(long, requires = "out", requires_if("pedpy", "every"))]
    format: Option<Format>,
    /// Adds a column for each attribute, and `state`
    #[arg(long, requires = "out")]
    attributes: bool,
    /// Writes every event to F.csv, or - for standard output
    #[arg(long, value_name = "F")]
    events: Option<PathBuf>,
    /// Adds to the events a column that says who fired the shot of each hit
    #[arg(long, requires = "events")]
    shooters: bool,
    /// Writes a snapshot after the last step
    #[arg(long, value_name = "F")]
    save: Option<PathBuf>,
    /// Goes on from a snapshot of the same scene, for N further steps
    #[arg(long, value_name = "F")]
    resume: Option<PathBuf>,
    /// Where to run; by default the GPU, or the CPU if there is no adapter
    #[arg(long)]
    backend: Option<Backend>,
}

pub fn run(args: &Args, global: &Global) -> Result<(), Failure> {
    let scene = global.scene(&args.scene)?;
    let places = [&args.out, &args.events, &args.save].into_iter().flatten();
    let places = Vec::from_iter(places.filter_map(|path| std::path::absolute(path).ok()));
    if (1..places.len()).any(|at| places[..at].contains(&places[at])) {
        return Err(Failure::BadInput(
            "--out, --events and --save must go to different places".into(),
        ));
    }
    if args.attributes && args.format == Some(Format::Pedpy) {
        return Err(Failure::BadInput("--format pedpy has no columns for --attributes".into()));
    }
    let resumed = args
        .resume
        .as_deref()
        .map(|path| Ok::<_, Failure>((path, read_snapshot(path)?)))
        .transpose()?;
    let mut save = args.save.as_deref().map(open_snapshot).transpose()?;
    let mut out = args.out.as_deref().map(|path| table::open(path, args.format)).transpose()?;
    let mut events_out = args.events.as_deref().map(open_events).transpose()?;
    let gpu = Backend::open(args.backend, global)?;
    let mut running = backend::start(gpu.as_ref(), &scene)?;
    if let Some((path, snapshot)) = resumed {
        running.resume(&snapshot).map_err(|error| snapshot_failure(path, error))?;
    }
    let notices = print_notices(&scene)?;
    let started = Instant::now();

    let mut table = None;
    if let Some((out, format)) = &mut out {
        let to_failure = out.error_mapper();
        let started = Table::new(out, *format, &scene, args.every, args.attributes);
        table = Some((started.map_err(&to_failure)?, to_failure));
    }
    let mut events = None;
    if let Some(out) = &mut events_out {
        let to_failure = out.error_mapper();
        let start = if args.shooters { EventWriter::with_shooters } else { EventWriter::new };
        events = Some((start(out).map_err(&to_failure)?, to_failure));
    }
    let record = |running: &dyn Simulate| match &mut table {
        Some((table, to_failure)) => {
            let attributes = args.attributes.then(|| running.attributes()).transpose()?;
            table
                .write(running.steps_done(), &running.agents()?, attributes.as_ref())
                .map_err(to_failure)
        }
        None => Ok(()),
    };
    let log = |raised: &[Event]| {
        events
            .as_mut()
            .map_or(Ok(()), |(events, to_failure)| events.write(raised).map_err(to_failure))
    };
    advance(args, &mut *running, record, log)?;
    drop(events);

    if let Some(save) = &mut save {
        running.snapshot()?.write(&mut *save).map_err(save.error_mapper())?;
    }
    let header = table.and_then(|(table, _)| table.final_header());
    if let (Some((out, _)), Some(header)) = (&mut out, header) {
        out.overwrite_start(&header).map_err(out.error_mapper())?;
    }
    Output::finish_together(
        [out.map(|(out, _)| out), events_out, save].into_iter().flatten().collect(),
    )?;
    let (seconds, place) = (started.elapsed().as_secs_f64(), describe(gpu.as_ref()));
    let plural = if args.steps == 1 { "" } else { "s" };
    notice(format_args!("{} step{plural} in {seconds:.2} s on {place}", args.steps));
    summarise(args, &scene, &*running, &notices)
}

/// Runs all the steps. Calls `record` at each one that belongs in the table, and `log` with events.
fn advance(
    args: &Args,
    running: &mut dyn Simulate,
    mut record: impl FnMut(&dyn Simulate) -> Result<(), Failure>,
    mut log: impl FnMut(&[Event]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut progress = Progress::new("steps", args.steps);
    let last = running.steps_done().saturating_add(args.steps);
    if args.every.is_some() || args.steps == 0 {
        record(running)?;
    }
    while running.steps_done() < last {
        let done = running.steps_done();
        let until_next = args.every.map_or(u64::MAX, |every| every.get() - done % every);
        progress.run(until_next.min(last - done), |steps| match args.events {
            Some(_) => log(&running.step_with_events(steps)?),
            None => Ok(running.step(steps)?),
        })?;
        progress.suspend(|| record(running))?;
    }
    Ok(())
}

fn summarise(
    args: &Args,
    scene: &Scene,
    running: &dyn Simulate,
    notices: &[String],
) -> Result<(), Failure> {
    let (agents, counters) = (running.agents()?, running.counters()?);
    notice(format_args!(
        "agents: {}, arrived: {}, overlaps: {}, wall contacts: {}, capped searches: {}",
        agents.len(),
        counters.arrived,
        running.count_overlapping()?,
        counters.wall_contacts,
        counters.capped_searches
    ));
    if scene.group.iter().any(|group| group.avoidance.is_some()) {
        notice(format_args!("worst overlap: {:.4}", counters.worst_overlap));
    }
    if counters.unreachable > 0 {
        let cause = notices.iter().find(|notice| notice.starts_with("the route lattice"));
        notice(format_args!(
            "unreachable: {} agents found no route to their goal{}",
            counters.unreachable,
            cause.map_or(String::new(), |cause| format!(": {cause}"))
        ));
    }
    if counters.stuck > 0 {
        notice(format_args!(
            "stuck: {} agents wanted to move and got nowhere; `--events` says who and where",
            counters.stuck
        ));
    }
    if counters.blocked_spawns > 0 {
        notice(format_args!(
            "{} agents found no room to spawn; raise `max_agents`",
            counters.blocked_spawns
        ));
    }
    if counters.blocked_shots > 0 {
        notice(format_args!(
            "{} shots found the pool of projectiles full; raise `max_projectiles`",
            counters.blocked_shots
        ));
    }
    if counters.dropped_events > 0 && args.events.is_some() {
        notice(format_args!("{} events were dropped; raise `max_events`", counters.dropped_events));
    }
    Ok(())
}

fn read_snapshot(path: &Path) -> Result<Snapshot, Failure> {
    Snapshot::load(path).map_err(|error| snapshot_failure(path, error))
}

fn snapshot_failure(path: &Path, error: throng::Error) -> Failure {
    match error {
        throng::Error::Snapshot(cause) => {
            Failure::BadInput(format!("cannot resume from {}: {cause}", path.display()))
        }
        other => other.into(),
    }
}

fn open_snapshot(path: &Path) -> Result<Output, Failure> {
    if extension(path) == "toml" {
        let cause =
            format!("cannot write {}: a snapshot is not a scene file; try .snap", path.display());
        return Err(Failure::BadInput(cause));
    }
    Output::create(path)
}

fn open_events(path: &Path) -> Result<Output, Failure> {
    match extension(path).as_str() {
        "" | "csv" | "txt" => Output::create(path),
        _ => Err(Failure::BadInput(format!(
            "cannot write {}: events go to a .csv file",
            path.display()
        ))),
    }
}
