//! Runs a bundled scene for one second and prints where an agent is.

use throng::{Gpu, Scene, Simulation};

fn main() -> Result<(), throng::Error> {
    let mut simulation = Simulation::new(&Gpu::new(None)?, &Scene::bundled("predators")?)?;
    simulation.step(60)?;
    println!("{:?}", simulation.agents()?[0]);
    Ok(())
}
