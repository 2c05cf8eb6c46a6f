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

use crate::{Error, Pending, Simulation};

impl Simulation {
    /// Waits for the GPU, reads its whole state and works out one agent's next step on the CPU.
    /// `None` if no living agent has this id. The simulation is left as it was.
    pub fn inspect(&self, id: u32) -> Result<Option<Inspection>, Error> {
        Ok(crate::cpu::inspect(&self.plan, self.state()?, id))
    }

    /// Like [`Self::inspect`], for the state after the steps recorded so far, and without waiting.
    /// The CPU's work is done by the [`Pending::get`] that finds the state ready.
    pub fn request_inspection(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        id: u32,
    ) -> Result<Pending<Option<Inspection>>, Error> {
        let plan = self.plan.clone();
        Ok(self.request_state(encoder)?.map(move |state| crate::cpu::inspect(&plan, state, id)))
    }
}
