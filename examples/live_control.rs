//! A player that a crowd chases, a boulder that moves, and agents that come and go.

use throng::scene::Start;
use throng::{Agent, Error, Gpu, Scene, Simulation, Update};

const SCENE: &str = r#"
max_agents = 1000
obstacle = [{ type = "circle", center = [50, 50], radius = 5 }]

[[group]]
name = "player"
agents = [{ position = [80, 50] }]

[[group]]
name = "fans"
count = 500
steer = [
  { type = "pursue", target = { agent = 0 } },
  { type = "separation", radius = 1.5 },
  { type = "avoid_obstacles", weight = 4 },
]
"#;

fn main() -> Result<(), Error> {
    let gpu = Gpu::new(None)?;
    let mut simulation = Simulation::new(&gpu, &Scene::parse(SCENE)?)?;
    let late = simulation.spawn("fans", &[Start::new([5.0, 5.0]), Start::new([5.0, 95.0])])?;

    for frame in 0..600 {
        let (sin, cos) = (frame as f32 / 600.0).sin_cos();
        let player = [50.0 + 30.0 * cos, 50.0 + 30.0 * sin, 0.0];
        simulation.set_agents(&[Agent::new(0, player, [-3.0 * sin, 3.0 * cos, 0.0])])?;
        let update = simulation.set(&format!("obstacle.0.center=[{}, 50]", 50.0 + 20.0 * sin))?;
        assert_eq!(update, Update::Live);

        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        simulation.record(&mut encoder, 1);
        gpu.queue().submit([encoder.finish()]);
    }

    simulation.remove(&[late.start])?;
    println!("{} agents after {} steps", simulation.agents()?.len(), simulation.steps_done());
    Ok(())
}
