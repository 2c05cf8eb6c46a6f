//! Trajectories as text that PedPy opens.

use crate::{Agent, Scene};
use std::io::{self, BufWriter, Write};
use std::num::NonZeroU64;

/// Streams `id frame x y z` rows for PedPy, which takes the units to be metres and seconds.
#[derive(Debug)]
pub struct TrajectoryWriter<W: Write> {
    out: BufWriter<W>,
    steps_in_a_frame: NonZeroU64,
}

impl<W: Write> TrajectoryWriter<W> {
    /// Starts the trajectories of `scene` by writing their header.
    pub fn new(out: W, scene: &Scene, steps_in_a_frame: NonZeroU64) -> io::Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let rate = 1.0 / (f64::from(scene.dt) * steps_in_a_frame.get() as f64);
        // `dt` is rounded, so a seventh digit would turn 60 into 59.999996.
        let rate: f64 = format!("{rate:.5e}").parse().unwrap_or(rate);
        writeln!(out, "# framerate: {rate}\n# id frame x/m y/m z/m")?;
        Ok(Self { out, steps_in_a_frame })
    }

    /// Adds a row for each agent, and flushes. Frames are evenly spaced, so a step between two is
    /// left out.
    pub fn write(&mut self, step: u64, agents: &[Agent]) -> io::Result<()> {
        if step % self.steps_in_a_frame != 0 {
            return self.out.flush();
        }
        let (frame, mut row) = (step / self.steps_in_a_frame, Vec::new());
        for agent in agents {
            // Adding zero turns −0 into 0.
            let [x, y, z] = agent.position.map(|number| number + 0.0);
            writeln!(row, "{} {frame} {x:?} {y:?} {z:?}", agent.id)?;
            // A row at a time, so that a stream that is cut off ends on a whole row.
            self.out.write_all(&row)?;
            row.clear();
        }
        self.out.flush()
    }
}
