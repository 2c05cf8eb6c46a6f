//! Starting a simulation.

use super::capacity::{check_agents_fit, check_fit};
use super::runtime::{BatchSize, Executor, Gpu, Program};
use super::{Simulation, control::Control, passes};
use crate::{Error, Scene, compile::Plan};

const MAX_STEPS_IN_A_SUBMISSION: u32 = 128;

impl Simulation {
    /// Compiles the scene and spawns its agents.
    ///
    /// # Errors
    ///
    /// [`Error::Scene`] if the scene is wrong, or larger than the device can hold.
    pub fn new(gpu: &Gpu, scene: &Scene) -> Result<Self, Error> {
        let plan = Plan::without_routes(scene)?;
        check_agents_fit(gpu, &plan)?;
        let plan = plan.with_routes()?;
        let program = passes::build(&plan);
        let mut simulation = Self::from_program(gpu, plan, &program)?;
        simulation.control.host.scene = scene.clone();
        Ok(simulation)
    }

    pub(crate) fn from_program(
        gpu: &Gpu,
        mut plan: Plan,
        program: &Program,
    ) -> Result<Self, Error> {
        check_fit(gpu, &plan, program)?;
        // A software driver's memory is the host's.
        plan.require_memory(2, if gpu.is_software() { program.bytes() } else { 0 })?;
        let state = plan.take_initial_state()?;
        let start = |executor| {
            let mut simulation = Self {
                gpu: gpu.clone(),
                executor,
                control: Control::new(gpu, &plan)?,
                plan,
                steps_done: 0,
                batch_size: BatchSize::up_to(MAX_STEPS_IN_A_SUBMISSION),
                pick_pass: None,
            };
            simulation.restore(&state)?;
            simulation.solve_fixed_routes()?;
            Ok(simulation)
        };
        Executor::meanwhile(gpu, program, start, |simulation| &mut simulation.executor)
    }
}
