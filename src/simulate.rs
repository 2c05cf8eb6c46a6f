//! What both back ends can do.

use crate::ballistics::Projectile;
use crate::inspect::Inspection;
use crate::scene::Start;
use crate::{Agent, Counters, CpuSimulation, Error, Event, Simulation, Snapshot, StageTime};
use crate::{AttributeTable, Scene, Update};
use std::ops::Range;

/// A running scene on either back end: a [`Simulation`] or a [`CpuSimulation`]. Each method calls
/// that type's method of the same name. On the CPU, only `resume` and live changes can fail.
///
/// ```
/// use throng::{CpuSimulation, Gpu, Scene, Simulate, Simulation};
///
/// let scene = Scene::bundled("flock")?.scaled(500)?;
/// let mut simulation: Box<dyn Simulate> = match Gpu::new(None) {
///     Ok(gpu) => Box::new(Simulation::new(&gpu, &scene)?),
///     Err(_) => Box::new(CpuSimulation::new(&scene)?),
/// };
/// simulation.step(10)?;
/// assert_eq!(simulation.agents()?.len(), 500);
/// # Ok::<(), throng::Error>(())
/// ```
///
/// No other type can implement it, so that it can gain methods.
pub trait Simulate: sealed::Sealed + std::fmt::Debug + Send + Sync {
    /// Runs `steps` steps and waits for them.
    fn step(&mut self, steps: u64) -> Result<(), Error>;

    /// Runs `steps` steps and returns the events since they were last taken.
    fn step_with_events(&mut self, steps: u64) -> Result<Vec<Event>, Error>;

    /// Runs one step and returns the time of each stage.
    fn timed_step(&mut self) -> Result<Vec<StageTime>, Error>;

    /// The events since they were last taken, by step and then id.
    fn take_events(&mut self) -> Result<Vec<Event>, Error>;

    /// Every agent, in the order of their ids.
    fn agents(&self) -> Result<Vec<Agent>, Error>;

    /// The attributes and the state of every agent.
    fn attributes(&self) -> Result<AttributeTable, Error>;

    /// The projectiles in flight, by shooter and then oldest first.
    fn projectiles(&self) -> Result<Vec<Projectile>, Error>;

    /// What has been counted.
    fn counters(&self) -> Result<Counters, Error>;

    /// Counts the agents that overlap another by more than 1% of their two radii.
    fn count_overlapping(&self) -> Result<usize, Error>;

    /// Why an agent does what it does in the next step; `None` if no living agent has this id.
    fn inspect(&self, id: u32) -> Result<Option<Inspection>, Error>;

    /// The whole state. Events that are waiting are not in it.
    fn snapshot(&self) -> Result<Snapshot, Error>;

    /// Goes on from a snapshot of the same scene. Events that are waiting are dropped.
    ///
    /// # Errors
    ///
    /// [`Error::Snapshot`] if it is of another scene. The simulation is then as it was.
    fn resume(&mut self, snapshot: &Snapshot) -> Result<(), Error>;

    /// Steps run so far.
    fn steps_done(&self) -> u64;

    /// As [`Simulation::memory_bytes`]; `None` on the CPU.
    fn gpu_bytes(&self) -> Option<u64>;

    /// As [`Simulation::dispatches_per_step`]; `None` on the CPU.
    fn gpu_dispatches(&self) -> Option<usize>;

    /// The scene that is running, with every live change so far.
    fn scene(&self) -> &Scene;

    /// Continues with the same agents in `scene`, if it differs only in its numbers.
    fn update(&mut self, scene: &Scene) -> Result<Update, Error>;

    /// Like [`Self::update`] with one key changed.
    fn set(&mut self, setting: &str) -> Result<Update, Error>;

    /// The name and place of each marker.
    fn markers(&self) -> Vec<(&str, [f32; 3])>;

    /// Moves a marker.
    fn set_marker(&mut self, name: &str, place: [f32; 3]) -> Result<(), Error>;

    /// Gives agents new goals, by id.
    fn set_goals(&mut self, goals: &[(u32, [f32; 3])]) -> Result<(), Error>;

    /// Sets one attribute of each of these agents, by id.
    fn set_attribute(&mut self, name: &str, values: &[(u32, f32)]) -> Result<(), Error>;

    /// Adds agents to a group, and returns their ids.
    fn spawn(&mut self, group: &str, starts: &[Start]) -> Result<Range<u32>, Error>;

    /// Removes agents.
    fn remove(&mut self, ids: &[u32]) -> Result<(), Error>;

    /// Sets the position, velocity, orientation and rotation of agents, by their ids.
    fn set_agents(&mut self, agents: &[Agent]) -> Result<(), Error>;
}

/// The methods of live control, which have one form on both back ends.
macro_rules! live_control {
    () => {
        fn scene(&self) -> &Scene {
            Self::scene(self)
        }

        fn update(&mut self, scene: &Scene) -> Result<Update, Error> {
            Self::update(self, scene)
        }

        fn set(&mut self, setting: &str) -> Result<Update, Error> {
            Self::set(self, setting)
        }

        fn markers(&self) -> Vec<(&str, [f32; 3])> {
            Self::markers(self).collect()
        }

        fn set_marker(&mut self, name: &str, place: [f32; 3]) -> Result<(), Error> {
            Self::set_marker(self, name, place)
        }

        fn set_goals(&mut self, goals: &[(u32, [f32; 3])]) -> Result<(), Error> {
            Self::set_goals(self, goals)
        }

        fn set_attribute(&mut self, name: &str, values: &[(u32, f32)]) -> Result<(), Error> {
            Self::set_attribute(self, name, values)
        }

        fn spawn(&mut self, group: &str, starts: &[Start]) -> Result<Range<u32>, Error> {
            Self::spawn(self, group, starts)
        }

        fn remove(&mut self, ids: &[u32]) -> Result<(), Error> {
            Self::remove(self, ids)
        }

        fn set_agents(&mut self, agents: &[Agent]) -> Result<(), Error> {
            Self::set_agents(self, agents)
        }
    };
}

impl Simulate for Simulation {
    live_control!();

    fn step(&mut self, steps: u64) -> Result<(), Error> {
        Self::step(self, steps)
    }

    fn step_with_events(&mut self, steps: u64) -> Result<Vec<Event>, Error> {
        Self::step_with_events(self, steps)
    }

    fn timed_step(&mut self) -> Result<Vec<StageTime>, Error> {
        Self::timed_step(self)
    }

    fn take_events(&mut self) -> Result<Vec<Event>, Error> {
        Self::take_events(self)
    }

    fn agents(&self) -> Result<Vec<Agent>, Error> {
        Self::agents(self)
    }

    fn attributes(&self) -> Result<AttributeTable, Error> {
        Self::attributes(self)
    }

    fn projectiles(&self) -> Result<Vec<Projectile>, Error> {
        Self::projectiles(self)
    }

    fn counters(&self) -> Result<Counters, Error> {
        Self::counters(self)
    }

    fn count_overlapping(&self) -> Result<usize, Error> {
        Self::count_overlapping(self)
    }

    fn inspect(&self, id: u32) -> Result<Option<Inspection>, Error> {
        Self::inspect(self, id)
    }

    fn snapshot(&self) -> Result<Snapshot, Error> {
        Self::snapshot(self)
    }

    fn resume(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        Self::resume(self, snapshot)
    }

    fn steps_done(&self) -> u64 {
        Self::steps_done(self)
    }

    fn gpu_bytes(&self) -> Option<u64> {
        Some(self.memory_bytes())
    }

    fn gpu_dispatches(&self) -> Option<usize> {
        Some(self.dispatches_per_step())
    }
}

impl Simulate for CpuSimulation {
    live_control!();

    fn step(&mut self, steps: u64) -> Result<(), Error> {
        Self::step(self, steps);
        Ok(())
    }

    fn step_with_events(&mut self, steps: u64) -> Result<Vec<Event>, Error> {
        Ok(Self::step_with_events(self, steps))
    }

    fn timed_step(&mut self) -> Result<Vec<StageTime>, Error> {
        Ok(Self::timed_step(self))
    }

    fn take_events(&mut self) -> Result<Vec<Event>, Error> {
        Ok(Self::take_events(self))
    }

    fn agents(&self) -> Result<Vec<Agent>, Error> {
        Ok(Self::agents(self))
    }

    fn attributes(&self) -> Result<AttributeTable, Error> {
        Ok(Self::attributes(self))
    }

    fn projectiles(&self) -> Result<Vec<Projectile>, Error> {
        Ok(Self::projectiles(self))
    }

    fn counters(&self) -> Result<Counters, Error> {
        Ok(Self::counters(self))
    }

    fn count_overlapping(&self) -> Result<usize, Error> {
        Ok(Self::count_overlapping(self))
    }

    fn inspect(&self, id: u32) -> Result<Option<Inspection>, Error> {
        Ok(Self::inspect(self, id))
    }

    fn snapshot(&self) -> Result<Snapshot, Error> {
        Ok(Self::snapshot(self))
    }

    fn resume(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        Self::resume(self, snapshot)
    }

    fn steps_done(&self) -> u64 {
        Self::steps_done(self)
    }

    fn gpu_bytes(&self) -> Option<u64> {
        None
    }

    fn gpu_dispatches(&self) -> Option<usize> {
        None
    }
}

mod sealed {
    pub trait Sealed {}

    impl Sealed for crate::Simulation {}
    impl Sealed for crate::CpuSimulation {}
}
