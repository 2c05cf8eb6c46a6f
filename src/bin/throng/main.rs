//! The `throng` program. It uses only the library's public API.

mod args;
mod backend;
mod bench;
mod failure;
mod info;
mod mean_density;
mod output;
mod pipeline_cache;
mod progress;
mod render;
mod route;
mod run;
mod shaders;
mod signals;
mod table;
mod verify;
mod view;

use args::Global;
use clap::{Parser, Subcommand};
use failure::Failure;
use std::{ffi::OsString, path::PathBuf, process::ExitCode};

/// Steers huge numbers of agents on the GPU.
#[derive(Parser)]
#[command(name = "throng", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    view: view::Args,
    #[command(flatten)]
    global: Global,
}

#[derive(Subcommand)]
enum Command {
    /// Opens a scene in a window; the default command
    View(view::Args),
    /// Runs a scene with no window, and writes its agents as a table
    Run(run::Args),
    /// Runs a scene with no window, and writes a PNG or an animated GIF
    Render(render::Args),
    /// Compares this machine's GPU with the CPU reference
    Verify(verify::Args),
    /// Measures milliseconds a step, in all and by stage
    Bench(bench::Args),
    /// Prints the shortest length of each trip on a map, found on the GPU
    Route(route::Args),
    /// Writes a scene's shaders as wgpu would compile them; needs no GPU
    Shaders(shaders::Args),
    /// Validates a scene; needs no GPU
    Check {
        /// A scene file, or the name of a bundled scene
        scene: PathBuf,
    },
    /// Lists the bundled scenes, or prints one
    Scenes {
        /// The scene to print
        name: Option<String>,
    },
    /// Lists the adapters that can run a simulation
    Adapters,
    /// Prints the JSON Schema of scene files, for editors
    Schema,
}

#[allow(dead_code, reason = "Python's wheel builds this file as a library")]
fn main() -> ExitCode {
    run(&Vec::from_iter(std::env::args_os())).into()
}

/// The whole program, from its name and arguments to its exit status.
pub fn run(arguments: &[OsString]) -> u8 {
    signals::handle();
    failure::silence_device_loss_panics();
    let Cli { command, view, global } = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        // clap's own `exit` reports success even if the help text could not be written.
        Err(help) => {
            let lost = |error| Failure::Failed(format!("cannot write standard output: {error}"));
            return help.print().map_err(lost).map_or_else(Failure::report, |()| 0);
        }
    };
    if command.is_some() && view != view::Args::default() {
        return Failure::BadInput("put the command before the scene and its options".into())
            .report();
    }
    let outcome = match command.unwrap_or(Command::View(view)) {
        Command::View(args) => view::view(&args, &global),
        Command::Render(args) => render::render(&args, &global),
        Command::Run(args) => run::run(&args, &global),
        Command::Verify(args) => verify::verify(&args, &global, &arguments[1..]),
        Command::Bench(args) => bench::bench(&args, &global),
        Command::Route(args) => route::route(&args, &global),
        Command::Shaders(args) => shaders::shaders(&args, &global),
        Command::Check { scene } => info::check(&scene, &global),
        Command::Scenes { name } => info::scenes(name.as_deref()),
        Command::Adapters => info::adapters(),
        Command::Schema => info::schema(),
    };
    pipeline_cache::save();
    outcome.map_or_else(Failure::report, |()| 0)
}
