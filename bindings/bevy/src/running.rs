//! The component that holds a simulation.

use crate::{ThrongScene, placement::Placement, readings::Readings};
use bevy::prelude::*;
use std::ops::Range;
use throng::scene::{Obstacle, Start};
use throng::{Counters, Error, Gpu, Instances, Scene, Simulation, UpAxis, Update, wgpu};

/// A simulation. It starts once its scene has loaded, and takes one step in each of Bevy's fixed
/// time steps, whatever `dt` the scene has.
///
/// The methods that change it are those of [`throng::Simulation`]. Before it
/// [has started](Self::has_started) they return an error.
#[derive(Component, Debug)]
#[require(Transform, Visibility)]
pub struct Throng {
    /// While this is true, no steps are taken.
    pub paused: bool,
    pub(crate) asset: Handle<ThrongScene>,
    /// Whether the asset has been read since it last changed.
    pub(crate) has_read_asset: bool,
    pub(crate) next_start: Option<NextStart>,
    pub(crate) running: Option<Running>,
}

#[derive(Debug)]
pub struct NextStart {
    /// Without the obstacles of entities.
    pub scene: Scene,
    pub keeps_agents: bool,
}

#[derive(Debug)]
pub struct Running {
    pub simulation: Simulation,
    pub instances: Instances,
    /// The steps of this frame.
    pub encoder: wgpu::CommandEncoder,
    pub placement: Placement,
    /// How many of the scene's last obstacles are those of entities.
    pub tied_obstacles: usize,
    pub readings: Readings,
}

impl Running {
    pub fn new(
        gpu: &Gpu,
        mut scene: Scene,
        tied: &[Obstacle],
        placement: Placement,
    ) -> Result<Self, Error> {
        scene.obstacle.extend_from_slice(tied);
        let simulation = Simulation::new(gpu, &scene)?;
        scene.notices()?.iter().for_each(|notice| warn!("{notice}"));
        Ok(Self {
            instances: Instances::new(&simulation, UpAxis::Y)?,
            simulation,
            encoder: gpu.device().create_command_encoder(&default()),
            placement,
            tied_obstacles: tied.len(),
            readings: default(),
        })
    }

    pub fn tied_obstacles(&self) -> &[Obstacle] {
        let all = &self.simulation.scene().obstacle;
        &all[all.len().saturating_sub(self.tied_obstacles)..]
    }

    pub fn untied_scene(&self) -> Scene {
        let mut scene = self.simulation.scene().clone();
        scene.obstacle.truncate(scene.obstacle.len() - self.tied_obstacles().len());
        scene
    }

    pub fn update(&mut self, mut scene: Scene, tied: &[Obstacle]) -> Result<Update, Error> {
        scene.obstacle.extend_from_slice(tied);
        let outcome = self.simulation.update(&scene)?;
        if outcome == Update::Live {
            self.tied_obstacles = tied.len();
        }
        Ok(outcome)
    }
}

impl Throng {
    /// A simulation of this scene.
    pub fn new(scene: Handle<ThrongScene>) -> Self {
        Self { paused: false, asset: scene, has_read_asset: false, next_start: None, running: None }
    }

    /// Whether its agents are there.
    pub fn has_started(&self) -> bool {
        self.running.is_some()
    }

    /// Steps taken since the start.
    pub fn steps_done(&self) -> u64 {
        self.running.as_ref().map_or(0, |running| running.simulation.steps_done())
    }

    /// What had been counted a few frames ago.
    pub fn counters(&self) -> Counters {
        self.running.as_ref().map(|running| running.readings.counters).unwrap_or_default()
    }

    /// Changes one key of the running scene, such as `group.birds.max_speed=3`. Places in it are
    /// the scene's. To change more than numbers, change the asset.
    pub fn set(&mut self, setting: &str) -> Result<Update, Error> {
        let running = self.started()?;
        let (mut scene, tied) = (running.untied_scene(), running.tied_obstacles().to_vec());
        scene.set(setting)?;
        running.update(scene, &tied)
    }

    /// Gives agents new goals, by id.
    pub fn set_goals(&mut self, goals: &[(u32, Vec3)]) -> Result<(), Error> {
        let Running { simulation, placement, .. } = self.started()?;
        let goals = goals.iter().map(|&(id, goal)| (id, placement.point_in_scene(goal)));
        simulation.set_goals(&Vec::from_iter(goals))
    }

    /// Sets one attribute of each of these agents, by id.
    pub fn set_attribute(&mut self, name: &str, values: &[(u32, f32)]) -> Result<(), Error> {
        self.started()?.simulation.set_attribute(name, values)
    }

    /// Adds agents to a group at these places, and returns their ids.
    pub fn spawn(&mut self, group: &str, places: &[Vec3]) -> Result<Range<u32>, Error> {
        let Running { simulation, placement, .. } = self.started()?;
        let starts = places.iter().map(|&place| Start::new(placement.point_in_scene(place)));
        simulation.spawn(group, &Vec::from_iter(starts))
    }

    /// Removes agents.
    pub fn remove(&mut self, ids: &[u32]) -> Result<(), Error> {
        self.started()?.simulation.remove(ids)
    }

    fn started(&mut self) -> Result<&mut Running, Error> {
        let cause = "the scene has not started; wait for `has_started`";
        self.running.as_mut().ok_or_else(|| Error::Argument(cause.into()))
    }
}
