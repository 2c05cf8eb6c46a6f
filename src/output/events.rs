//! The table of events, as CSV.

use crate::Event;
use std::io::{self, BufWriter, Write};

/// Streams `step,kind,id,x,y,z` rows.
#[derive(Debug)]
pub struct EventWriter<W: Write> {
    out: BufWriter<W>,
    has_shooters: bool,
}

impl<W: Write> EventWriter<W> {
    /// Starts the table by writing its header.
    pub fn new(mut out: W) -> io::Result<Self> {
        out.write_all(b"step,kind,id,x,y,z\n")?;
        Ok(Self { out: BufWriter::new(out), has_shooters: false })
    }

    /// The same with a last column `shooter`, which is blank but for a hit.
    pub fn with_shooters(mut out: W) -> io::Result<Self> {
        out.write_all(b"step,kind,id,x,y,z,shooter\n")?;
        Ok(Self { out: BufWriter::new(out), has_shooters: true })
    }

    /// Adds a row for each event, and flushes.
    pub fn write(&mut self, events: &[Event]) -> io::Result<()> {
        for Event { step, kind, id, position, shooter } in events {
            // Adding zero turns −0 into 0.
            let [x, y, z] = position.map(|number| number + 0.0);
            let shooter = match (self.has_shooters, shooter) {
                (false, _) => String::new(),
                (true, None) => ",".into(),
                (true, Some(id)) => format!(",{id}"),
            };
            // Written a row at a time, so that a stream that is cut off ends on a whole row.
            let row = format!("{step},{},{id},{x:?},{y:?},{z:?}{shooter}\n", kind.name());
            self.out.write_all(row.as_bytes())?;
        }
        self.out.flush()
    }
}
