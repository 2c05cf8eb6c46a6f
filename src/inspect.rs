//! Why an agent does what it does.
//!
//! ```
//! use throng::{Gpu, Scene, Simulation};
//!
//! let scene = Scene::bundled("flock")?.scaled(500)?;
//! let simulation = Simulation::new(&Gpu::new(None)?, &scene)?;
//! let inspection = simulation.inspect(7)?.expect("agent 7 is alive");
//! for behaviour in &inspection.behaviours {
//!     println!("{} adds {:?}", behaviour.name, behaviour.share.linear);
//! }
//! # Ok::<(), throng::Error>(())
//! ```

pub use crate::inspection::{Contribution, Hit, Inspection, Neighbour, Probe, Wish};

use crate::{Error, Simulation};

impl Simulation {
    /// Waits for the GPU, reads its whole state and works out one agent's next step on the CPU.
    /// `None` if no living agent has this id. The simulation is left as it was.
    pub fn inspect(&self, id: u32) -> Result<Option<Inspection>, Error> {
        Ok(crate::cpu::inspect(&self.plan, self.state()?, id))
    }
}
