//! The table of agents by step, as CSV or as a NumPy array.

use crate::{Agent, AttributeTable, Scene};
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
    /// The characters in a group's name, in a NumPy array.
    name_width: usize,
    attribute_columns: Option<AttributeColumns>,
    rows: u64,
}

#[derive(Debug)]
struct AttributeColumns {
    names: Vec<String>,
    /// The characters in a state's name, in a NumPy array.
    state_width: usize,
}

impl TableFormat {
    fn text(self, text: &str, width: usize) -> Vec<u8> {
        match self {
            Self::Csv => csv_text(text).into_bytes(),
            Self::Npy => {
                let padded = text.chars().map(u32::from).chain(std::iter::repeat(0)).take(width);
                padded.flat_map(u32::to_le_bytes).collect()
            }
        }
    }

    fn add_numbers(self, row: &mut Vec<u8>, numbers: impl Iterator<Item = f32>) -> io::Result<()> {
        // Adding zero turns −0 into 0.
        numbers.map(|number| number + 0.0).try_for_each(|number| match self {
            Self::Csv => write!(row, ",{number:?}"),
            Self::Npy => row.write_all(&number.to_le_bytes()),
        })
    }
}

fn widest<'a>(names: impl Iterator<Item = &'a String>) -> usize {
    names.map(|name| name.chars().count()).fold(1, usize::max)
}

impl<W: Write> TableWriter<W> {
    /// Starts a table of the agents of `scene` by writing its header.
    pub fn new(out: W, format: TableFormat, scene: &Scene) -> io::Result<Self> {
        Self::start(out, format, scene, None)
    }

    /// The same with a further column for each attribute, and then `state`. Its rows are added by
    /// [`Self::write_with_attributes`].
    pub fn with_attributes(out: W, format: TableFormat, scene: &Scene) -> io::Result<Self> {
        let states =
            scene.group.iter().filter_map(|group| group.first_states()).flat_map(|it| &it.of);
        let state_width = widest(states.map(|state| &state.name));
        Self::start(
            out,
            format,
            scene,
            Some(AttributeColumns { names: scene.attribute_names(), state_width }),
        )
    }

    fn start(
        out: W,
        format: TableFormat,
        scene: &Scene,
        attribute_columns: Option<AttributeColumns>,
    ) -> io::Result<Self> {
        let name_width = widest(scene.group.iter().map(|group| &group.name));
        let names = scene.group.iter().map(|group| format.text(&group.name, name_width)).collect();
        let out = BufWriter::with_capacity(1 << 16, out);
        let mut writer = Self { out, format, names, name_width, attribute_columns, rows: 0 };
        writer.out.write_all(&writer.header())?;
        Ok(writer)
    }

    /// Adds a row for each agent, and flushes.
    pub fn write(&mut self, step: u64, agents: &[Agent]) -> io::Result<()> {
        self.write_rows(step, agents, None)
    }

    /// The same for a table with attributes, which must have been read at the same step.
    pub fn write_with_attributes(
        &mut self,
        step: u64,
        agents: &[Agent],
        attributes: &AttributeTable,
    ) -> io::Result<()> {
        self.write_rows(step, agents, Some(attributes))
    }

    fn write_rows(
        &mut self,
        step: u64,
        agents: &[Agent],
        table: Option<&AttributeTable>,
    ) -> io::Result<()> {
        if table.map(AttributeTable::names)
            != self.attribute_columns.as_ref().map(|it| &it.names[..])
        {
            return Err(io::Error::other("the rows have other attributes than the header"));
        }
        let (format, mut row) = (self.format, Vec::new());
        let [comma, end]: [&[u8]; 2] =
            if format == TableFormat::Csv { [b",", b"\n"] } else { [b""; 2] };
        for agent in agents {
            let name = (self.names.get(agent.group as usize))
                .ok_or_else(|| io::Error::other("an agent's group is not in this scene"))?;
            match format {
                TableFormat::Csv => write!(row, "{step},{},", agent.id)?,
                TableFormat::Npy => {
                    row.extend(step.to_le_bytes().into_iter().chain(agent.id.to_le_bytes()))
                }
            }
            row.extend(name);
            let angles = [agent.orientation, agent.rotation];
            format.add_numbers(
                &mut row,
                agent.position.into_iter().chain(agent.velocity).chain(angles),
            )?;
            if let Some((table, columns)) = table.zip(self.attribute_columns.as_ref()) {
                let at = table
                    .row_of(agent.id)
                    .ok_or_else(|| io::Error::other("an agent has no attributes"))?;
                format.add_numbers(&mut row, table.values_at(at))?;
                row.extend(comma);
                row.extend(
                    format.text(table.state_at(at).unwrap_or_default(), columns.state_width),
                );
            }
            row.extend(end);
            // Written a row at a time, so that a stream that is cut off ends on a whole row.
            self.out.write_all(&row)?;
            row.clear();
        }
        self.rows += agents.len() as u64;
        self.out.flush()
    }

    /// The header for the rows so far. Its length never changes.
    pub fn header(&self) -> Vec<u8> {
        let number = || "<f4".to_owned();
        let types = ["<u8".into(), "<u4".into(), format!("<U{}", self.name_width)];
        let mut columns = Vec::from_iter(
            COLUMNS.into_iter().zip(types.into_iter().chain(std::iter::repeat_with(number))),
        );
        if let Some(AttributeColumns { names, state_width }) = &self.attribute_columns {
            columns.extend(names.iter().map(|name| (name.as_str(), number())));
            columns.push(("state", format!("<U{state_width}")));
        }
        if self.format == TableFormat::Csv {
            let names = Vec::from_iter(columns.iter().map(|(name, _)| csv_text(name)));
            return format!("{}\n", names.join(",")).into_bytes();
        }
        let quoted = |name: &str| name.escape_default().to_string();
        let fields = Vec::from_iter(
            columns.iter().map(|(name, kind)| format!("('{}', '{kind}')", quoted(name))),
        )
        .join(", ");
        let describe = |rows: u64| {
            format!("{{'descr': [{fields}], 'fortran_order': False, 'shape': ({rows},)}}")
        };
        // With 10 bytes of preamble and a line break, the rows start on a 64-byte boundary.
        let width = (describe(u64::MAX).len() + 11).next_multiple_of(64).max(384) - 11;
        let description = format!("{:width$}\n", describe(self.rows));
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
