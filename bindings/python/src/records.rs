//! Tables as NumPy records, packed as the program's `.npy` files are.

use crate::process::without_gil;
use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use rayon::prelude::*;
use throng::{Agent, AttributeTable, Event, ballistics::Projectile};

type Records<'py> = PyResult<Bound<'py, PyAny>>;

/// The name, the NumPy type and the bytes of each column.
#[derive(Default)]
struct Columns(Vec<(String, String, usize)>);

impl Columns {
    fn add(mut self, name: &str, kind: char, bytes: usize) -> Self {
        let size = if kind == 'U' { bytes / 4 } else { bytes };
        self.0.push((name.into(), format!("<{kind}{size}"), bytes));
        self
    }

    fn floats<S: AsRef<str>>(self, names: &[S]) -> Self {
        names.iter().fold(self, |columns, name| columns.add(name.as_ref(), 'f', 4))
    }

    /// `write` fills the row of an index from left to right.
    fn fill<'py>(
        self,
        py: Python<'py>,
        rows: usize,
        write: impl Fn(usize, Row) + Sync,
    ) -> Records<'py> {
        let width: usize = self.0.iter().map(|(_, _, bytes)| bytes).sum();
        let numpy = py.import("numpy")?;
        // NumPy asks for huge pages, which makes a large table much quicker to fill.
        let array =
            numpy.call_method1("empty", (rows * width, "u1"))?.cast_into::<PyArray1<u8>>()?;
        let mut borrowed = array.readwrite();
        let bytes = borrowed.as_slice_mut()?;
        without_gil(py, || {
            let rows = bytes.par_chunks_mut(width).enumerate().with_min_len(4096);
            rows.for_each(|(index, row)| write(index, Row(row)));
            Ok(())
        })?;
        let fields = Vec::from_iter(self.0.into_iter().map(|(name, kind, _)| (name, kind)));
        array.call_method1("view", (fields,))?.call_method1("view", (numpy.getattr("recarray")?,))
    }
}

struct Row<'a>(&'a mut [u8]);

impl Row<'_> {
    fn bytes(self, bytes: &[u8]) -> Self {
        let (field, rest) = self.0.split_at_mut(bytes.len());
        field.copy_from_slice(bytes);
        Self(rest)
    }

    fn floats(self, numbers: impl IntoIterator<Item = f32>) -> Self {
        // Adding zero turns −0 into 0, as in the program's files.
        numbers.into_iter().fold(self, |row, number| row.bytes(&(number + 0.0).to_le_bytes()))
    }

    fn text(self, text: &str, bytes: usize) -> Self {
        let padded = text.chars().chain(std::iter::repeat('\0')).take(bytes / 4);
        padded.fold(self, |row, letter| row.bytes(&u32::from(letter).to_le_bytes()))
    }
}

fn text_bytes<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    4 * texts.map(|text| text.chars().count()).fold(1, usize::max)
}

pub fn agents<'py>(
    py: Python<'py>,
    step: u64,
    groups: &[String],
    agents: &[Agent],
) -> Records<'py> {
    let name_bytes = text_bytes(groups.iter().map(String::as_str));
    let names = Vec::from_iter(groups.iter().map(|name| {
        let mut bytes = vec![0; name_bytes];
        Row(&mut bytes).text(name, name_bytes);
        bytes
    }));
    let columns = (Columns::default().add("step", 'u', 8).add("id", 'u', 4))
        .add("group", 'U', name_bytes)
        .floats(&["x", "y", "z", "vx", "vy", "vz", "orientation", "rotation"]);
    columns.fill(py, agents.len(), |index, row| {
        let agent = &agents[index];
        (row.bytes(&step.to_le_bytes()).bytes(&agent.id.to_le_bytes()))
            .bytes(&names[agent.group as usize])
            .floats(agent.position)
            .floats(agent.velocity)
            .floats([agent.orientation, agent.rotation]);
    })
}

pub fn attributes<'py>(py: Python<'py>, table: &AttributeTable) -> Records<'py> {
    let ids = table.ids();
    let states = Vec::from_iter(ids.iter().map(|&id| table.state(id).unwrap_or_default()));
    let values = Vec::from_iter(table.names().iter().filter_map(|name| table.column(name)));
    let state_bytes = text_bytes(states.iter().copied());
    let columns = Columns::default().add("id", 'u', 4).floats(table.names());
    columns.add("state", 'U', state_bytes).fill(py, ids.len(), |index, row| {
        (row.bytes(&ids[index].to_le_bytes()))
            .floats(values.iter().map(|column| column[index]))
            .text(states[index], state_bytes);
    })
}

pub fn events<'py>(py: Python<'py>, events: &[Event]) -> Records<'py> {
    // As wide as the longest kind's name, so that the tables of several calls have one dtype.
    let kinds = events.iter().map(|event| event.kind.name()).chain(["unreachable"]);
    let kind_bytes = text_bytes(kinds);
    let columns = (Columns::default().add("step", 'u', 8).add("kind", 'U', kind_bytes))
        .add("id", 'u', 4)
        .floats(&["x", "y", "z"]);
    columns.add("shooter", 'i', 8).fill(py, events.len(), |index, row| {
        let event = &events[index];
        (row.bytes(&event.step.to_le_bytes()).text(event.kind.name(), kind_bytes))
            .bytes(&event.id.to_le_bytes())
            .floats(event.position)
            .bytes(&event.shooter.map_or(-1, i64::from).to_le_bytes());
    })
}

pub fn projectiles<'py>(py: Python<'py>, flying: &[Projectile]) -> Records<'py> {
    let columns = Columns::default().add("shooter", 'u', 4).floats(&["x", "y", "z"]);
    columns.fill(py, flying.len(), |index, row| {
        row.bytes(&flying[index].shooter.to_le_bytes()).floats(flying[index].position);
    })
}
