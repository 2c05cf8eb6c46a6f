//! The calls that change a running simulation. They are the same on both back ends.

use crate::compile::control::{self, Controlled, Update};
use crate::gpu::passes;
use crate::scene::Start;
use crate::{Agent, CpuSimulation, Error, Scene, Simulation};
use std::ops::Range;

/// `has_same_structure` is as [`control::update`] takes it.
macro_rules! live_control {
    ($simulation:ty, $has_same_structure:expr) => {
        impl $simulation {
            /// The scene that is running, with every live change so far.
            pub fn scene(&self) -> &Scene {
                &self.host().scene
            }

            /// Continues with the same agents in `scene`, if it differs from the running scene only
            /// in its numbers. This builds no pipeline and does not wait. After an error, the old
            /// scene runs on.
            ///
            /// # Errors
            ///
            /// [`Error::Scene`] if the scene is wrong, or larger than the device can hold.
            pub fn update(&mut self, scene: &Scene) -> Result<Update, Error> {
                control::update(self, scene, $has_same_structure)
            }

            /// Like [`Self::update`] with one key changed, as [`Scene::set`] changes it.
            ///
            /// # Errors
            ///
            /// [`Error::Scene`] for a wrong key or value.
            pub fn set(&mut self, setting: &str) -> Result<Update, Error> {
                self.update(&self.scene().with_setting(setting)?)
            }

            /// The name and place of each marker.
            pub fn markers(&self) -> impl ExactSizeIterator<Item = (&str, [f32; 3])> {
                self.plan().markers()
            }

            /// Moves a marker. It stays there until it is moved again, or an update gives it a new
            /// start.
            ///
            /// # Errors
            ///
            /// [`Error::Argument`] for an unknown name, a number that is not finite, or a z in a
            /// plane.
            pub fn set_marker(&mut self, name: &str, place: [f32; 3]) -> Result<(), Error> {
                control::set_marker(self, name, place)
            }

            /// Sets what `target = "goal"` means for each of these agents, by id. If they navigate,
            /// the new route fields are solved on the CPU, by the calling thread and its rayon pool.
            ///
            /// # Errors
            ///
            /// [`Error::Argument`] for an id that was never given out, a bad point, a scene with no
            /// goals, or more fields than `routes.memory` holds.
            pub fn set_goals(&mut self, goals: &[(u32, [f32; 3])]) -> Result<(), Error> {
                control::set_goals(self, goals)
            }

            /// Sets one attribute of each of these agents, by id. Agents that have left are skipped.
            ///
            /// # Errors
            ///
            /// [`Error::Argument`] for an unknown attribute, an id that was never given out, or a
            /// value that is not finite or is beyond ±1e9.
            pub fn set_attribute(
                &mut self,
                name: &str,
                values: &[(u32, f32)],
            ) -> Result<(), Error> {
                control::set_attribute(self, name, values)
            }

            /// Adds agents to a group, in a scene that leaves room with `max_agents`, and returns
            /// their ids. If they do not all fit, the last ones are dropped and counted in
            /// [`Counters::blocked_spawns`](crate::Counters::blocked_spawns).
            ///
            /// # Errors
            ///
            /// [`Error::Argument`] for an unknown group, a start that a scene could not have, or a
            /// scene with no `max_agents`.
            pub fn spawn(&mut self, group: &str, starts: &[Start]) -> Result<Range<u32>, Error> {
                control::spawn(self, group, starts)
            }

            /// Removes agents from a scene whose agents come and go. Agents that have left are
            /// skipped.
            ///
            /// # Errors
            ///
            /// [`Error::Argument`] for an id that was never given out, or a scene whose agents
            /// cannot leave.
            pub fn remove(&mut self, ids: &[u32]) -> Result<(), Error> {
                control::remove(self, ids)
            }

            /// Sets the position, velocity, orientation and rotation of agents, by their ids. They
            /// keep their groups, and steer and move on from there. Agents that have left are
            /// skipped.
            ///
            /// # Errors
            ///
            /// [`Error::Argument`] for an id that was never given out, a number that is not finite,
            /// or a place where no agent can be.
            pub fn set_agents(&mut self, agents: &[Agent]) -> Result<(), Error> {
                control::set_agents(self, agents)
            }
        }
    };
}

live_control!(Simulation, |running, _, program| {
    running.executor.program.has_same_structure(program)
});

// The CPU has no shaders, but goes by the GPU's, so that a game gets the same answer from both.
live_control!(CpuSimulation, |running, plan, ()| {
    passes::build(running.plan()).has_same_structure(&passes::build(plan))
});
