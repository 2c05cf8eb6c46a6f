//! A flyer's up vector, which only the renderer and behaviours see.

use crate::cpu::shared::{Neighbours, StepContext};
use crate::cpu::steer::advance;
use crate::{Scene, Simulation};
use glam::Vec3;

#[test]
fn a_flyer_banks_into_its_turn_as_far_as_it_may() {
    // At 5 m/s and 1 rad/s under a gravity of 10, a balanced turn has a bank of atan(1/2).
    for (side, most, bank) in [(1.0, 1.0, 0.5f32.atan()), (-1.0, 0.3, -0.3)] {
        let toml = format!(
            "gravity = 10\n[world]\nsize = [9, 9, 9]\n[[group]]\nname = 'flyer'\nmax_speed = 5
            agents = [{{ position = [0, 0, 0], velocity = [5, 0, 0] }}]
            motor = {{ type = 'flyer', min_speed = 5, max_turn = 1, max_bank = {most} }}
            steer = [{{ type = 'seek', target = [-1000, {}, 0] }}]",
            side * 100.0
        );
        let mut simulation = Simulation::new(super::gpu(), &Scene::parse(&toml).unwrap()).unwrap();
        let mut reference = simulation.state().unwrap();
        simulation.step(150).unwrap();
        for _ in 0..150 {
            let (mut memory, alone) = (reference.memory.clone(), Neighbours::default());
            let context = StepContext::new(&simulation.plan, &mut reference);
            let (agent, _) = advance(&context, &context.state.agents[0], &mut memory, &alone);
            (reference.agents[0], reference.memory) = (agent, memory);
        }
        for state in [reference, simulation.state().unwrap()] {
            let left = Vec3::Z.cross(state.agents[0].velocity.into()).normalize();
            let expected = Vec3::Z * bank.cos() + left * bank.sin();
            assert!(state.memory[0].truncate().abs_diff_eq(expected, 1e-3), "{:?}", state.memory);
        }
    }
}
