//! The height of the ground in a plane, and each jump worked out.

use super::{Plan, Slot};
use crate::agent::{Agent, State};
use crate::scene::reading::{Argument, Fault, Within};
use crate::scene::{JumpSite, Scene};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use std::collections::BTreeMap;

const MAX_PLATFORMS: usize = 1024;
/// A rise of no more than this is walked up, and such a drop is walked down. As in
/// `shaders/shared/height.wgsl`.
pub(crate) const STEP_HEIGHT: f32 = 0.05;

/// Twin of the struct in `shaders/motors/terrain.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Level {
    pub low: Vec2,
    pub high: Vec2,
    pub height: f32,
    padding: [f32; 3],
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum LeapKind {
    #[default]
    Point,
    Pad,
    Hole,
}

/// A jump as the behaviour needs it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leap {
    pub kind: LeapKind,
    /// The take-off point, or the middle of a hole.
    pub place: Vec3,
    /// The run-up velocity, or half the size of a hole.
    pub span: Vec3,
    pub vertical_speed: f32,
    /// The ground at the take-off point.
    pub height: f32,
    /// Seconds in the air; 0 if the landing is too high to reach.
    pub flight: f32,
    pub takeoff_radius: f32,
    pub landing_radius: f32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terrain {
    pub levels: Vec<Level>,
    pub leaps: BTreeMap<String, Leap>,
}

impl Terrain {
    pub fn is_in(scene: &Scene) -> bool {
        !scene.platform.is_empty() || !scene.jump.is_empty()
    }

    pub fn new(scene: &Scene) -> Result<Self, Fault> {
        let key = if scene.platform.is_empty() { "jump" } else { "platform" };
        if Self::is_in(scene) && scene.world.is_volume() {
            let fault = Fault::new("platforms and jumps need a plane, but the world is a volume");
            return Err(fault.help("give `world.size` two numbers; heights work there").at(key));
        }
        if Self::is_in(scene) && scene.gravity < 1e-3 {
            return Err(
                Fault::new("platforms and jumps need gravity to bring agents down").at("gravity")
            );
        }
        if scene.platform.len() > MAX_PLATFORMS {
            let fault = Fault::new(format!("a scene has at most {MAX_PLATFORMS} platforms"));
            return Err(fault.at(MAX_PLATFORMS).at(key));
        }
        let levels = scene.platform.iter().map(|platform| Level {
            low: platform.min.get().truncate(),
            high: platform.max.get().truncate(),
            height: platform.height,
            padding: [0.0; 3],
        });
        let mut terrain = Self { levels: levels.collect(), leaps: BTreeMap::new() };
        for (name, site) in &scene.jump {
            let leap =
                terrain.work_out(site, scene.gravity).within(name.as_str()).within("jump")?;
            terrain.leaps.insert(name.clone(), leap);
        }
        Ok(terrain)
    }

    pub fn ground_at(&self, point: Vec3) -> f32 {
        let flat = point.truncate();
        let covers = |level: &&Level| flat.cmpge(level.low).all() && flat.cmple(level.high).all();
        self.levels.iter().rfind(covers).map_or(0.0, |level| level.height)
    }

    pub fn leap(&self, name: &str) -> Result<Leap, Fault> {
        let unknown = || Fault::unknown("jump", name, &Vec::from_iter(self.leaps.keys()));
        self.leaps.get(name).copied().ok_or_else(unknown)
    }

    fn work_out(&self, site: &JumpSite, gravity: f32) -> Result<Leap, Fault> {
        let from = |place: Vec3, vertical_speed: f32, takeoff_radius| Leap {
            place,
            vertical_speed,
            takeoff_radius,
            height: self.ground_at(place),
            flight: 2.0 * vertical_speed / gravity,
            ..Leap::default()
        };
        let no_direction = |key| Err(Fault::new("the jump has no direction").at(key));
        match site {
            JumpSite::Point(it) if it.min_velocity.get().length() < 1e-6 => {
                no_direction("min_velocity")
            }
            JumpSite::Pad(it) if it.landing.get().distance(it.takeoff.get()) < 1e-6 => {
                no_direction("landing")
            }
            JumpSite::Point(it) => {
                let leap = from(it.takeoff.get(), it.vertical_speed, it.takeoff_radius);
                // It says nothing of the landing, so no height makes it impossible.
                Ok(Leap { span: it.min_velocity.get(), flight: leap.flight.max(1e-6), ..leap })
            }
            JumpSite::Pad(it) => {
                let leap = from(it.takeoff.get(), it.vertical_speed, it.takeoff_radius);
                let rise = self.ground_at(it.landing.get()) - leap.height;
                // The later root: at the earlier one the agent is still rising, or has not left.
                let slack = it.vertical_speed.powi(2) - 2.0 * gravity * rise;
                let flight =
                    if slack < 0.0 { 0.0 } else { (it.vertical_speed + slack.sqrt()) / gravity };
                let span = (it.landing.get() - leap.place) / flight.max(1e-6);
                Ok(Leap {
                    kind: LeapKind::Pad,
                    span,
                    flight,
                    landing_radius: it.landing_radius,
                    ..leap
                })
            }
            JumpSite::Hole(it) => {
                let leap = from(it.min.get().midpoint(it.max.get()), it.vertical_speed, 0.0);
                Ok(Leap { kind: LeapKind::Hole, span: it.max.get() - leap.place, ..leap })
            }
        }
    }
}

impl Leap {
    pub fn argument(&self) -> Argument {
        Argument::Record(vec![
            ("kind", Argument::Whole(self.kind as u32)),
            ("place", Argument::Vector(self.place)),
            ("span", Argument::Vector(self.span)),
            ("vertical_speed", Argument::Number(self.vertical_speed)),
            ("height", Argument::Number(self.height)),
            ("flight", Argument::Number(self.flight)),
            ("takeoff_radius", Argument::Number(self.takeoff_radius)),
            ("landing_radius", Argument::Number(self.landing_radius)),
        ])
    }
}

impl Plan {
    /// Where an agent in a plane with platforms or jumps keeps its z, its vertical speed, the z of
    /// the ground below it, and 1 while it is in the air.
    pub fn height_slot(&self) -> Option<Slot> {
        Terrain::is_in(&self.scene).then_some(Slot::HEIGHT)
    }

    /// What turns a state into the agents that users see. Within a step, those in a plane have no
    /// z, and anchors are among them.
    pub fn report(&self) -> impl Fn(State) -> Vec<Agent> + use<> {
        let (height_slot, slots, own_groups) =
            (self.height_slot(), self.memory_slots, self.own_groups);
        move |mut state| {
            if let Some(slot) = height_slot {
                let heights = state.memory.iter().skip(slot.0 as usize).step_by(slots as usize);
                for (agent, height) in state.agents.iter_mut().zip(heights) {
                    (agent.position[2], agent.velocity[2]) = (height.x, height.y);
                }
            }
            state.agents.retain(|agent| (agent.group as usize) < own_groups);
            state.agents
        }
    }
}
