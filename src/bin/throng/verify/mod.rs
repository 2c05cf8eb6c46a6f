//! `throng verify`: this machine's GPU against the CPU reference.

mod environment;

use crate::args::Global;
use crate::backend::describe;
use crate::failure::{Failure, notice};
use crate::output::print;
use crate::progress::Progress;
use std::{ffi::OsString, path::PathBuf};
use throng::{Gpu, Scene, Verdict};

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, or the name of a bundled scene; all bundled scenes by default
    scene: Option<PathBuf>,
    /// How many steps to run. The first few are all compared, later ones ever more sparsely
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..))]
    steps: u64,
}

/// `arguments` are those of the program, as they were typed.
pub fn verify(args: &Args, global: &Global, arguments: &[OsString]) -> Result<(), Failure> {
    let bundled = || Scene::bundled_names().into_iter().map(PathBuf::from).collect();
    let names: Vec<PathBuf> = args.scene.clone().map_or_else(bundled, |scene| vec![scene]);
    let mut scenes = Vec::new();
    for name in names {
        let mut scene = global.scene(&name)?;
        scene.add_bundled_twins();
        scenes.push((name.display().to_string(), scene));
    }
    let gpu = global.gpu()?;
    notice(format_args!("verifying {}", describe(Some(&gpu))));

    let outcome = verify_each(&gpu, &scenes, args.steps);
    if matches!(outcome, Err(Failure::BadInput(_))) {
        return outcome;
    }
    // A lost device needs the block as much as a mismatch does.
    outcome.and(print(format_args!("\n{}", environment::describe(&gpu, arguments))))
}

fn verify_each(gpu: &Gpu, scenes: &[(String, Scene)], steps: u64) -> Result<(), Failure> {
    let progress = Progress::new("scenes", scenes.len() as u64);
    let (mut failed, mut causes) = (0, Vec::new());
    for (name, scene) in scenes {
        let verdict = throng::verify(gpu, scene, steps)?;
        if is_unverified(&verdict) {
            causes.push(format!("{name}: {}", verdict.failures().join("; ")));
        } else {
            failed += usize::from(!verdict.passed());
        }
        progress.suspend(|| print(format_args!("{name:<16} {}", verdict.report(name))))?;
        progress.advance(1);
    }
    if failed > 0 {
        let count = scenes.len();
        causes.push(format!("the GPU and the reference disagree on {failed} of {count} scenes"));
    }
    if causes.is_empty() { Ok(()) } else { Err(Failure::Failed(causes.join("\n"))) }
}

fn is_unverified(verdict: &Verdict) -> bool {
    verdict.compared == 0 && verdict.mismatches.is_empty()
}
