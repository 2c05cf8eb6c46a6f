//! The table of events, as CSV.

use crate::Event;
use std::io::{self, BufWriter, Write};

/// Streams `step,kind,id,x,y,z` rows.
#[derive(Debug)]
pub struct EventWriter<W: Write>(BufWriter<W>);

impl<W: Write> EventWriter<W> {
    /// Starts the table by writing its header.
    pub fn new(mut out: W) -> io::Result<Self> {
        out.write_all(b"step,kind,id,x,y,z\n")?;
        Ok(Self(BufWriter::new(out)))
    }

    /// Adds a row for each event, and flushes.
    pub fn write(&mut self, events: &[Event]) -> io::Result<()> {
        for Event { step, kind, id, position } in events {
            // Adding zero turns −0 into 0.
            let [x, y, z] = position.map(|number| number + 0.0);
            // Written a row at a time, so that a stream that is cut off ends on a whole row.
            let row = format!("{step},{},{id},{x:?},{y:?},{z:?}\n", kind.name());
            self.0.write_all(row.as_bytes())?;
        }
        self.0.flush()
    }
}
