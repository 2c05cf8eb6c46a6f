//! `throng route`: shortest lengths on a map.

use crate::args::Global;
use crate::failure::Failure;
use crate::output::print;
use crate::progress::Progress;
use std::path::PathBuf;
use throng::Router;
use throng::formats::{Map, scen};

#[derive(clap::Args)]
pub struct Args {
    /// A Moving AI map, or a PNG in which dark is solid
    map: PathBuf,
    /// A Moving AI scenario file: one trip a row
    #[arg(long, value_name = "F")]
    scen: PathBuf,
}

pub fn route(args: &Args, global: &Global) -> Result<(), Failure> {
    let (map, trips) = (Map::read(&args.map)?, scen::read(&args.scen)?);
    let [width, height] = [map.width(), map.height()];
    if let Some(trip) = trips.iter().find(|trip| trip.map_size != [width, height]) {
        let (file, [columns, rows]) = (args.scen.display(), trip.map_size);
        return Err(Failure::BadInput(format!(
            "{file}:{}: the trip is for a map of {columns}×{rows}, and {} is {width}×{height}",
            trip.line,
            args.map.display()
        )));
    }
    let gpu = global.gpu()?;
    let mut router = Router::new(&gpu, &map, trips.len())?;
    let progress = Progress::new("trips", trips.len() as u64);
    for batch in trips.chunks(router.batch()) {
        let ends = Vec::from_iter(batch.iter().map(|trip| [trip.start, trip.goal]));
        let lengths = router.lengths(&ends)?.into_iter();
        let lines =
            lengths.map(|length| length.map_or("unreachable".into(), |it| format!("{it:.4}")));
        progress.suspend(|| print(lines.collect::<Vec<_>>().join("\n")))?;
        progress.advance(batch.len() as u64);
    }
    Ok(())
}
