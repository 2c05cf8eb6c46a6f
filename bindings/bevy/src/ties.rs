//! Components that tie entities to a simulation.

use crate::{Throng, messages::Errors, placement::Placement};
use bevy::{ecs::system::SystemParam, prelude::*};
use throng::scene::{self, Obstacle, Vector};

/// The [`Throng`] that this entity's other components are for. It is needed only where there are
/// several, and the entity is not one of them.
#[derive(Component, Clone, Copy, Debug)]
pub struct InThrong(pub Entity);

/// The scene's marker of this name is wherever this entity is.
#[derive(Component, Clone, Debug)]
#[require(Transform)]
pub struct ThrongMarker(pub String);

/// A solid thing that moves, turns and scales with this entity. Each change solves the scene's
/// routes again.
#[derive(Component, Clone, Copy, Debug)]
#[require(Transform)]
#[non_exhaustive]
pub enum ThrongObstacle {
    /// A disc or a ball of this radius.
    Round(f32),
    /// A box of this size around the entity. In a volume, the box along the scene's axes that
    /// holds it.
    Box(Vec3),
}

/// Before each step, the agent is put where this entity is, facing its way.
#[derive(Component, Clone, Copy, Debug)]
#[require(Transform)]
#[non_exhaustive]
pub struct ControlsAgent {
    /// The agent's id. Give its group no `steer`, and a high enough `max_speed`.
    pub id: u32,
    /// What the others take its velocity to be, when they avoid or pursue it.
    pub velocity: Vec3,
}

impl ControlsAgent {
    /// With no velocity.
    pub fn new(id: u32) -> Self {
        Self { id, velocity: Vec3::ZERO }
    }
}

/// This entity goes where the agent of this id is, and faces its way. The agent is read back, so
/// this is for a few. Once it has left, the entity stays where it is.
#[derive(Component, Clone, Copy, Debug)]
#[require(Transform)]
pub struct FollowsAgent(pub u32);

/// Finds the simulation that an entity is tied to.
#[derive(SystemParam)]
pub struct Owners<'w, 's> {
    named: Query<'w, 's, &'static InThrong>,
    throngs: Query<'w, 's, Entity, With<Throng>>,
}

impl Owners<'_, '_> {
    pub fn of(&self, entity: Entity, errors: &mut Errors) -> Option<Entity> {
        if let Ok(&InThrong(throng)) = self.named.get(entity) {
            return Some(throng);
        }
        if self.throngs.is_empty() {
            return None;
        }
        let only = self.throngs.get(entity).or_else(|_| self.throngs.single());
        errors.check(entity, only.or(Err("there are several Throngs; say which with `InThrong`")))
    }
}

/// The ties that a simulation reads. Their `GlobalTransform`s would be a frame old.
#[derive(SystemParam)]
pub struct Ties<'w, 's> {
    owners: Owners<'w, 's>,
    transforms: TransformHelper<'w, 's>,
    markers: Query<'w, 's, (Entity, &'static ThrongMarker)>,
    obstacles: Query<'w, 's, (Entity, &'static ThrongObstacle)>,
    controlled: Query<'w, 's, (Entity, &'static ControlsAgent)>,
    followers: Query<'w, 's, (Entity, &'static FollowsAgent)>,
}

impl Ties<'_, '_> {
    pub fn placement(&self, throng: Entity, scene: &throng::Scene) -> Placement {
        Placement::new(&self.transform(throng), scene.world.is_volume())
    }

    fn transform(&self, entity: Entity) -> GlobalTransform {
        self.transforms.compute_global_transform(entity).unwrap_or_default()
    }

    /// In the order of the entities, which adding a component to one does not change.
    fn of<'a, T>(
        &self,
        throng: Entity,
        all: impl IntoIterator<Item = (Entity, &'a T)>,
        errors: &mut Errors,
    ) -> Vec<(Entity, &'a T)> {
        let is_own = |&(entity, _): &_| self.owners.of(entity, errors) == Some(throng);
        let mut own = Vec::from_iter(all.into_iter().filter(is_own));
        own.sort_by_key(|&(entity, _)| entity);
        own
    }

    pub fn followed(&self, throng: Entity, errors: &mut Errors) -> Vec<u32> {
        let mut ids =
            Vec::from_iter(self.of(throng, self.followers, errors).iter().map(|it| it.1.0));
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    pub fn markers(
        &self,
        throng: Entity,
        placement: &Placement,
        errors: &mut Errors,
    ) -> Vec<(Entity, &str, [f32; 3])> {
        let place = |entity| placement.point_in_scene(self.transform(entity).translation());
        let markers = self.of(throng, self.markers, errors).into_iter();
        markers.map(|(entity, marker)| (entity, marker.0.as_str(), place(entity))).collect()
    }

    pub fn controlled(
        &self,
        throng: Entity,
        placement: &Placement,
        errors: &mut Errors,
    ) -> Vec<(Entity, throng::Agent)> {
        let agent = |(entity, control): (Entity, &ControlsAgent)| {
            let transform = self.transform(entity);
            let position = placement.point_in_scene(transform.translation());
            let velocity = placement.vector_in_scene(control.velocity);
            let mut agent = throng::Agent::new(control.id, position, velocity);
            let [x, y, _] =
                placement.vector_in_scene(transform.affine().transform_vector3(-Vec3::Z));
            agent.orientation = y.atan2(x);
            (entity, agent)
        };
        self.of(throng, self.controlled, errors).into_iter().map(agent).collect()
    }

    pub fn obstacles(
        &self,
        throng: Entity,
        placement: &Placement,
        errors: &mut Errors,
    ) -> Vec<Obstacle> {
        let obstacles = self.of(throng, self.obstacles, errors).into_iter();
        obstacles
            .map(|(entity, shape)| shape.in_scene(&self.transform(entity), placement))
            .collect()
    }
}

impl ThrongObstacle {
    fn in_scene(&self, transform: &GlobalTransform, placement: &Placement) -> Obstacle {
        let point = |local| Vec3::from(placement.point_in_scene(transform.transform_point(local)));
        let vector = |point: Vec3| Vector(point.into());
        let center = point(Vec3::ZERO);
        match *self {
            Self::Round(radius) => {
                let stretch = |axis| {
                    let along = transform.affine().transform_vector3(axis);
                    Vec3::from(placement.vector_in_scene(along)).length()
                };
                let radius = radius * Vec3::AXES.map(stretch).into_iter().fold(0.0, f32::max);
                if placement.is_volume {
                    Obstacle::from(scene::Sphere::new(vector(center), radius))
                } else {
                    Obstacle::from(scene::Circle::new(vector(center), radius))
                }
            }
            Self::Box(size) if placement.is_volume => {
                let reach = Vec3::AXES.map(|axis| (point(axis * size / 2.0) - center).abs());
                let reach: Vec3 = reach.iter().sum();
                Obstacle::from(scene::BoxRegion::new(
                    vector(center - reach),
                    vector(center + reach),
                ))
            }
            Self::Box(size) => {
                let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)];
                let corners = corners.map(|(x, z)| vector(point(size * Vec3::new(x, 0.0, z))));
                Obstacle::from(scene::Polygon::new(corners))
            }
        }
    }
}
