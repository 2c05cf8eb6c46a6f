//! `throng verify`: this machine's GPU against the CPU reference.

use crate::args::Global;
use crate::backend::describe;
use crate::failure::{Failure, notice};
use crate::output::print;
use crate::progress::Progress;
use std::path::PathBuf;
use throng::{Scene, Verdict};

const MISMATCHES_SHOWN: usize = 3;

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, or the name of a bundled scene; all bundled scenes by default
    scene: Option<PathBuf>,
    /// How many steps to run. The first few are all compared, later ones ever more sparsely
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..))]
    steps: u64,
}

pub fn verify(args: &Args, global: &Global) -> Result<(), Failure> {
    let bundled = || Scene::bundled_names().into_iter().map(PathBuf::from).collect();
    let names: Vec<PathBuf> = args.scene.clone().map_or_else(bundled, |scene| vec![scene]);
    let scenes = names.iter().map(|name| global.scene(name)).collect::<Result<Vec<_>, _>>()?;
    let gpu = global.gpu()?;
    notice(format_args!("verifying {}", describe(Some(&gpu))));

    let (progress, mut failed) = (Progress::new("scenes", names.len() as u64), 0);
    for (name, scene) in names.iter().zip(&scenes) {
        let verdict = throng::verify(&gpu, scene, args.steps)?;
        failed += usize::from(!verdict.passed());
        progress.suspend(|| print(format_args!("{:<16} {}", name.display(), report(&verdict))))?;
        progress.advance(1);
    }
    if failed > 0 {
        let cause =
            format!("the GPU and the reference disagree on {failed} of {} scenes", names.len());
        return Err(Failure::Failed(cause));
    }
    Ok(())
}

fn report(verdict: &Verdict) -> String {
    let Verdict { compared, on_threshold, capped, worst, mismatches, .. } = verdict;
    let names = Vec::from_iter(verdict.without_twin.iter().map(|name| format!("`{name}`")));
    let skipped = format!("{} skipped, with no Rust twin of {}", verdict.skipped, names.join(", "));
    let (word, skipped) = match (verdict.passed(), verdict.skipped, compared) {
        (true, 0, _) => ("ok", String::new()),
        (false, 0, _) => ("FAILED", String::new()),
        (true, _, 0) => return format!("not verified: {skipped}"),
        (passed, ..) => (if passed { "ok in part" } else { "FAILED" }, format!("; {skipped}")),
    };
    let examples =
        mismatches.iter().take(MISMATCHES_SHOWN).map(|mismatch| format!("\n  {mismatch}"));
    format!(
        "{word}: {compared} compared, {} differ, {on_threshold} on a threshold, {capped} capped; \
         the rest within {:.0}% of the tolerance{skipped}{}",
        mismatches.len(),
        (worst * 100.0).ceil(),
        examples.collect::<String>()
    )
}
