//! The ground: its height in a plane, its zones, and each jump worked out.

use super::Area;
use crate::geometry::Space;
use crate::scene::binding::{JumpKind, JumpParams};
use crate::scene::reading::{Diagnostic, Within};
use crate::scene::{JumpSite, Scene};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};
use std::collections::BTreeMap;

const MAX_PLATFORMS: usize = 1024;
const MAX_ZONES: usize = 256;
/// A rise of no more than this is walked up, and such a drop is walked down. As in
/// `shaders/shared/height.wgsl`.
pub(crate) const STEP_HEIGHT: f32 = 0.05;

/// Twin of the struct in `shaders/motors/terrain.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PlatformParams {
    pub low: Vec2,
    pub high: Vec2,
    pub height: f32,
    padding: [f32; 3],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terrain {
    pub platforms: Vec<PlatformParams>,
    pub zones: Vec<Area>,
    pub jumps: BTreeMap<String, JumpParams>,
}

impl Terrain {
    pub fn is_in(scene: &Scene) -> bool {
        !scene.platform.is_empty() || !scene.jump.is_empty()
    }

    pub fn new(scene: &Scene) -> Result<Self, Diagnostic> {
        let key = if scene.platform.is_empty() { "jump" } else { "platform" };
        if Self::is_in(scene) && scene.world.is_volume() {
            let diagnostic =
                Diagnostic::new("platforms and jumps need a plane, but the world is a volume");
            return Err(diagnostic
                .help("give `world.size` two numbers; heights work there")
                .at(key));
        }
        if Self::is_in(scene) && scene.gravity < 1e-3 {
            return Err(Diagnostic::new("platforms and jumps need gravity to bring agents down")
                .at("gravity"));
        }
        if scene.platform.len() > MAX_PLATFORMS {
            let diagnostic =
                Diagnostic::new(format!("a scene has at most {MAX_PLATFORMS} platforms"));
            return Err(diagnostic.at(MAX_PLATFORMS).at(key));
        }
        if scene.zone.len() > MAX_ZONES {
            let diagnostic = Diagnostic::new(format!("a scene has at most {MAX_ZONES} zones"));
            return Err(diagnostic.at(MAX_ZONES).at("zone"));
        }
        let zones = scene.zone.iter().map(|it| Area { speed: it.speed, ..Area::new(&it.region) });
        let platforms = scene.platform.iter().map(|platform| PlatformParams {
            low: platform.min.get().truncate(),
            high: platform.max.get().truncate(),
            height: platform.height,
            padding: [0.0; 3],
        });
        let mut terrain =
            Self { platforms: platforms.collect(), zones: zones.collect(), jumps: BTreeMap::new() };
        for (name, site) in &scene.jump {
            let site =
                terrain.jump_params(site, scene.gravity).within(name.as_str()).within("jump")?;
            terrain.jumps.insert(name.clone(), site);
        }
        Ok(terrain)
    }

    pub fn ground_at(&self, point: Vec3) -> f32 {
        let flat = point.truncate();
        let covers = |platform: &&PlatformParams| {
            flat.cmpge(platform.low).all() && flat.cmple(platform.high).all()
        };
        self.platforms.iter().rfind(covers).map_or(0.0, |platform| platform.height)
    }

    /// What the zone at a point multiplies speeds by.
    pub fn speed_at(&self, space: &Space, point: Vec3) -> f32 {
        self.zones.iter().rfind(|zone| zone.contains(space, point)).map_or(1.0, |zone| zone.speed)
    }

    /// The zone field of an agent there.
    pub fn zone_field(&self, space: &Space, point: Vec3) -> Vec4 {
        Vec4::X * (self.speed_at(space, point) - 1.0)
    }

    pub fn site(&self, name: &str) -> Result<JumpParams, Diagnostic> {
        let unknown = || Diagnostic::unknown("jump", name, &Vec::from_iter(self.jumps.keys()));
        self.jumps.get(name).copied().ok_or_else(unknown)
    }

    fn jump_params(&self, site: &JumpSite, gravity: f32) -> Result<JumpParams, Diagnostic> {
        let from = |place: Vec3, vertical_speed: f32, takeoff_radius| JumpParams {
            place,
            vertical_speed,
            takeoff_radius,
            height: self.ground_at(place),
            flight: 2.0 * vertical_speed / gravity,
            ..JumpParams::default()
        };
        let no_direction = |key| Err(Diagnostic::new("the jump has no direction").at(key));
        match site {
            JumpSite::Point(it) if it.min_velocity.get().length() < 1e-6 => {
                no_direction("min_velocity")
            }
            JumpSite::Pad(it) if it.landing.get().distance(it.takeoff.get()) < 1e-6 => {
                no_direction("landing")
            }
            JumpSite::Point(it) => {
                let site = from(it.takeoff.get(), it.vertical_speed, it.takeoff_radius);
                // A jump point names no landing, so the jump is never marked impossible.
                Ok(JumpParams {
                    span: it.min_velocity.get(),
                    flight: site.flight.max(1e-6),
                    ..site
                })
            }
            JumpSite::Pad(it) => {
                let site = from(it.takeoff.get(), it.vertical_speed, it.takeoff_radius);
                let rise = self.ground_at(it.landing.get()) - site.height;
                // The later root: at the earlier one the agent is still rising, or has not left.
                let discriminant = it.vertical_speed.powi(2) - 2.0 * gravity * rise;
                let flight = if discriminant < 0.0 {
                    0.0
                } else {
                    (it.vertical_speed + discriminant.sqrt()) / gravity
                };
                let span = (it.landing.get() - site.place) / flight.max(1e-6);
                Ok(JumpParams {
                    kind: JumpKind::Pad,
                    span,
                    flight,
                    landing_radius: it.landing_radius,
                    ..site
                })
            }
            JumpSite::Hole(it) => {
                let site = from(it.min.get().midpoint(it.max.get()), it.vertical_speed, 0.0);
                Ok(JumpParams { kind: JumpKind::Hole, span: it.max.get() - site.place, ..site })
            }
        }
    }
}
