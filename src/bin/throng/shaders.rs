//! `throng shaders`: a scene's shaders as files.

use crate::args::Global;
use crate::failure::Failure;
use crate::output::{Output, create_folder, print};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::{io::Write, path::PathBuf};
use throng::Language;

#[derive(clap::Args)]
pub struct Args {
    /// A scene file, or the name of a bundled scene
    scene: PathBuf,
    /// The folder to write to; it is made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The language, which is also the extension of the files
    #[arg(long, default_value = Language::default().name(), value_parser = language_parser())]
    language: Language,
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|it| it.name())).try_map(|name| name.parse())
}

pub fn shaders(args: &Args, global: &Global) -> Result<(), Failure> {
    let files = throng::shaders(&global.scene(&args.scene)?, args.language)?;
    create_folder(&args.out)?;
    let mut outputs = Vec::new();
    for file in &files {
        let mut output = Output::create(&args.out.join(&file.name))?;
        output.write_all(&file.contents).map_err(output.error_mapper())?;
        outputs.push(output);
    }
    Output::finish_together(outputs)?;
    for file in &files {
        for entry in &file.entry_points {
            print(format_args!("{} {} {}", file.name, entry.stage, entry.name))?;
        }
    }
    Ok(())
}
