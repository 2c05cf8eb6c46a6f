//! The table of agents that `throng run` writes, in any of its formats.

use crate::failure::Failure;
use crate::output::{Output, extension};
use std::io::{self, Write};
use std::{num::NonZeroU64, path::Path};
use throng::formats::{TableFormat, TableWriter, TrajectoryWriter};
use throng::{Agent, AttributeTable, Scene};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Csv,
    Npy,
    Pedpy,
}

/// Without a format that is `given`, the file's name decides.
pub fn open(path: &Path, given: Option<Format>) -> Result<(Output, Format), Failure> {
    let refuse = |cause| Failure::BadInput(format!("cannot write {}: {cause}", path.display()));
    let format = match (extension(path).as_str(), given) {
        ("" | "txt", Some(format)) => format,
        ("" | "txt" | "csv", None | Some(Format::Csv)) => Format::Csv,
        ("npy", None | Some(Format::Npy)) => Format::Npy,
        (_, Some(Format::Pedpy)) => return Err(refuse("the name of PedPy's text ends in .txt")),
        ("csv" | "npy", _) => return Err(refuse("its name and --format disagree")),
        _ => return Err(refuse("a table's name ends in .csv or .npy")),
    };
    let out = Output::create(path)?;
    if format == Format::Npy && out.is_stream() {
        return Err(refuse("a NumPy array needs a real file, since its header is written last"));
    }
    Ok((out, format))
}

pub enum Table<W: Write> {
    Columns(TableWriter<W>),
    Trajectories(TrajectoryWriter<W>),
}

impl<W: Write> Table<W> {
    pub fn new(
        out: W,
        format: Format,
        scene: &Scene,
        every: Option<NonZeroU64>,
        has_attributes: bool,
    ) -> io::Result<Self> {
        let start = if has_attributes { TableWriter::with_attributes } else { TableWriter::new };
        Ok(match format {
            Format::Csv => Self::Columns(start(out, TableFormat::Csv, scene)?),
            Format::Npy => Self::Columns(start(out, TableFormat::Npy, scene)?),
            Format::Pedpy => Self::Trajectories(TrajectoryWriter::new(
                out,
                scene,
                every.unwrap_or(NonZeroU64::MIN),
            )?),
        })
    }

    pub fn write(
        &mut self,
        step: u64,
        agents: &[Agent],
        attributes: Option<&AttributeTable>,
    ) -> io::Result<()> {
        match (self, attributes) {
            (Self::Columns(table), Some(it)) => table.write_with_attributes(step, agents, it),
            (Self::Columns(table), None) => table.write(step, agents),
            (Self::Trajectories(table), _) => table.write(step, agents),
        }
    }

    /// What to write over the start of the file, now that all rows are known.
    pub fn final_header(self) -> Option<Vec<u8>> {
        match self {
            Self::Columns(table) => Some(table.header()),
            Self::Trajectories(_) => None,
        }
    }
}
