//! The table of agents by step, as CSV or as a NumPy array.

use crate::{Agent, Scene};
use std::io::{self, BufWriter, Write};

const COLUMNS: [&str; 11] =
    ["step", "id", "group", "x", "y", "z", "vx", "vy", "vz", "orientation", "rotation"];

/// How a [`TableWriter`] spells its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// Text with a header line. Floats read back exactly.
    Csv,
    /// A NumPy array of records with the same columns. Its header holds the number of rows, so
    /// write [`TableWriter::header`] over the start of the file after the last row.
    Npy,
}

/// Streams `step,id,group,x,y,z,vx,vy,vz,orientation,rotation` rows.
#[derive(Debug)]
pub struct TableWriter<W: Write> {
    out: BufWriter<W>,
    format: TableFormat,
    /// Each group's name as it is written.
    names: Vec<Vec<u8>>,
    rows: u64,
}

impl<W: Write> TableWriter<W> {
    /// Starts a table of the agents of `scene` by writing its header.
    pub fn new(out: W, format: TableFormat, scene: &Scene) -> io::Result<Self> {
        let names = scene.group.iter().map(|group| group.name.as_str());
        let width = names.clone().map(|name| name.chars().count()).max().unwrap_or(0).max(1);
        let names = names.map(|name| match format {
            TableFormat::Csv => csv_text(name).into_bytes(),
            TableFormat::Npy => {
                let padded = name.chars().map(u32::from).chain(std::iter::repeat(0)).take(width);
                padded.flat_map(u32::to_le_bytes).collect()
            }
        });
        let out = BufWriter::with_capacity(1 << 16, out);
        let mut writer = Self { out, format, names: names.collect(), rows: 0 };
        writer.out.write_all(&writer.header())?;
        Ok(writer)
    }

    /// Adds a row for each agent, and flushes.
    pub fn write(&mut self, step: u64, agents: &[Agent]) -> io::Result<()> {
        let mut row = Vec::new();
        for agent in agents {
            let name = (self.names.get(agent.group as usize))
                .ok_or_else(|| io::Error::other("an agent's group is not in this scene"))?;
            let angles = [agent.orientation, agent.rotation];
            // Adding zero turns −0 into 0.
            let numbers =
                agent.position.iter().chain(&agent.velocity).chain(&angles).map(|n| n + 0.0);
            match self.format {
                TableFormat::Csv => {
                    write!(row, "{step},{},", agent.id)?;
                    row.write_all(name)?;
                    for number in numbers {
                        write!(row, ",{number:?}")?;
                    }
                    row.write_all(b"\n")?;
                }
                TableFormat::Npy => {
                    row.write_all(&step.to_le_bytes())?;
                    row.write_all(&agent.id.to_le_bytes())?;
                    row.write_all(name)?;
                    for number in numbers {
                        row.write_all(&number.to_le_bytes())?;
                    }
                }
            }
            // Written a row at a time, so that a stream that is cut off ends on a whole row.
            self.out.write_all(&row)?;
            row.clear();
        }
        self.rows += agents.len() as u64;
        self.out.flush()
    }

    /// The header for the rows so far. Its length never changes.
    pub fn header(&self) -> Vec<u8> {
        if self.format == TableFormat::Csv {
            return format!("{}\n", COLUMNS.join(",")).into_bytes();
        }
        let text = format!("<U{}", self.names.first().map_or(1, |name| name.len() / 4));
        let types = ["<u8", "<u4", &text].into_iter().chain(std::iter::repeat("<f4"));
        let fields = COLUMNS.iter().zip(types).map(|(name, kind)| format!("('{name}', '{kind}')"));
        let fields = fields.collect::<Vec<_>>().join(", ");
        let description =
            format!("{{'descr': [{fields}], 'fortran_order': False, 'shape': ({},)}}", self.rows);
        // 10 bytes of preamble and 374 of text put the rows on a 64-byte boundary.
        let description = format!("{description:373}\n");
        let length = (description.len() as u16).to_le_bytes();
        [b"\x93NUMPY\x01\x00", &length[..], description.as_bytes()].concat()
    }
}

/// A CSV field that readers take as this text. An apostrophe keeps a spreadsheet from running it as
/// a formula.
fn csv_text(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r', '\n']) { "'" } else { "" };
    match text.contains([',', '"', '\n', '\r']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}
