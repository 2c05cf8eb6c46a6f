//! Scenes: the world, the groups of agents in it and how they steer.
//!
//! Every type here mirrors a table of a scene file, and every field has the name of its key. `new`
//! takes the required keys; set the others afterwards.
//!
//! ```
//! use throng::scene::{Behaviour, Cohesion, Group, Scene, Separation};
//!
//! let mut birds = Group::new("birds");
//! birds.count = Some(500);
//! birds.steer = vec![Behaviour::new(Separation::new(1.0)), Behaviour::new(Cohesion::new(3.0))];
//! let mut scene = Scene::new();
//! scene.group.push(birds);
//! assert_eq!(scene.check()?, 500);
//! # Ok::<(), throng::Error>(())
//! ```

mod avoidance;
pub(crate) mod behaviours;
pub mod custom;
mod flow;
mod formation;
mod goal;
mod group;
mod jumping;
mod loading;
mod map;
pub(crate) mod motor;
mod obstacle;
mod path;
mod pattern;
pub(crate) mod plan;
mod quantities;
pub(crate) mod reading;
mod scaling;
mod sources;
mod spawn;
mod target;
mod weapon;
mod world;

pub use avoidance::*;
pub use behaviours::*;
pub use custom::{definition::CustomBehaviour, parameter::Parameter};
pub use flow::*;
pub use formation::*;
pub use goal::Goal;
pub use group::*;
pub use jumping::*;
pub use map::*;
pub use motor::*;
pub use obstacle::*;
pub use path::*;
pub use pattern::*;
pub use quantities::*;
pub use reading::SceneError;
pub use sources::*;
pub use spawn::*;
pub use target::*;
pub use weapon::*;
pub use world::*;

use reading::{choice, table};
use std::collections::BTreeMap;

table! {
    /// Everything that a simulation starts from.
    pub struct Scene() {
        /// The version of the file format.
        version: u32 = 1,
        /// One line that says what the scene shows.
        description: String = String::new(),
        /// Decides every random number.
        seed: u64 = 0,
        /// Seconds in a step.
        dt: f32 = 1.0 / 60.0 => Between(1e-6, 1e3),
        /// Acceleration along −z, for whatever is in the air.
        gravity: f32 = 9.81 => NotNegative,
        /// The order in which velocity and position advance.
        integrator: Integrator = Integrator::SemiImplicit,
        /// Past this many candidates, a neighbour search examines an even sample of them.
        max_candidates: u32 = 512 => Between(16.0, 16384.0),
        /// The space that the agents move in.
        world: World = World::new(),
        /// How the scene is drawn.
        view: View = View::new(),
        /// Where each marker starts. If there are none here, markers start in the middle of the world.
        marker: BTreeMap<String, Vector> = Default::default() => Place,
        /// Paths, by name.
        path: BTreeMap<String, Path> = BTreeMap::new(),
        /// Flow fields, by name.
        flow: BTreeMap<String, Flow> = BTreeMap::new(),
        /// Custom behaviours, by name.
        behaviour: BTreeMap<String, CustomBehaviour> = BTreeMap::new(),
        /// How routes are worked out.
        routes: Routing = Routing::new(),
        /// What is solid.
        obstacle: Vec<Obstacle> = Vec::new(),
        /// Agents that keep a pattern.
        formation: Vec<Formation> = Vec::new(),
        /// Raised and sunken ground.
        platform: Vec<Platform> = Vec::new(),
        /// The places to jump, by name.
        jump: std::collections::BTreeMap<String, JumpSite> = Default::default(),
        /// Where agents come from while the scene runs.
        source: Vec<AgentSource> = Vec::new(),
        /// Where they leave.
        sink: Vec<Sink> = Vec::new(),
        /// The most agents alive at once; if left out, what the sources emit in two minutes is added
        /// to the agents at the start.
        max_agents: Option<u32> = None,
        /// The most events that can wait to be taken; if left out, at least those of one step.
        max_events: Option<u32> = None => Between(1.0, 1e8),
        /// The agents. Their ids follow this order.
        group: Vec<Group> = Vec::new(),
    }
    derived { origin: loading::Origin, unscaled: scaling::Unscaled }
}

choice! {
    /// The order in which velocity and position advance.
    pub enum Integrator {
        /// Velocity first; the position moves by the new velocity.
        SemiImplicit = "semi_implicit",
        /// Position first, by the old velocity.
        Explicit = "explicit",
    }
}

table! {
    /// How a scene is drawn. Nothing here changes what the agents do.
    pub struct View() {
        /// What an agent's colour shows.
        color_by: ColorBy = ColorBy::Group,
        /// Whether the slots and anchors of formations are drawn.
        slots: bool = false,
        /// Whether the neighbour grid is drawn, coloured by how full it is.
        density: bool = false,
        /// Whether the first route field is drawn, coloured by the length of the way.
        route_field: bool = false,
        /// Agents are drawn this many times their radius.
        agent_scale: f32 = 1.0 => Positive,
        /// Each agent trails the way that it came in so many seconds.
        trails: f32 = 0.0 => NotNegative,
        /// Magnification at the start; at 1 the whole world is in the picture.
        zoom: f32 = 1.0 => Positive,
        /// In a volume, where the eye starts: counter-clockwise from +x, seen from the middle.
        azimuth: f32 = (-60f32).to_radians() => Angle,
        /// In a volume, the eye's angle above the level at the start.
        elevation: f32 = 20f32.to_radians() => Angle,
    }
}

choice! {
    /// What an agent's colour shows.
    pub enum ColorBy {
        /// Its group.
        Group = "group",
        /// The way it faces. A group that sets its own `color` keeps it.
        Heading = "heading",
        /// Its speed as a share of its group's greatest. A group that sets its own `color` keeps it.
        Speed = "speed",
    }
}
